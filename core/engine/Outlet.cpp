#include "core/engine/Outlet.h"

#include "core/engine/Object.h"

namespace cordage {
namespace {

/// It goes by index, because a receiver may add or remove cords. It stands apart to keep the usual case lean.
template <class Deliver> [[gnu::noinline]] void deliverToAll(const std::vector<Target>& targets, Deliver deliver) {
    for (std::size_t index = 0; index < targets.size(); ++index) // NOLINT(modernize-loop-convert)
        deliver(targets[index]);
}

/// A list of two or more elements needs no conversion, so it can go straight to a method that takes it.
void deliverLongList(const Target& target, const Message& list) {
    const Method* method = target.spec->find(selectors::list);
    if (const auto call = method != nullptr ? method->call : target.spec->otherwise)
        call(*target.object, target.inlet, list);
    else
        target.object->receive(target.inlet, list);
}

} // namespace

void Traffic::addObserver(MessageObserver& observer) {
    observers_.push_back(&observer);
    updateFastDepth();
}

void Traffic::removeObserver(MessageObserver& observer) {
    std::erase(observers_, &observer);
    updateFastDepth();
}

void Traffic::halt() {
    halted_ = true;
    updateFastDepth();
}

void Traffic::resumeIfIdle() {
    if (halted_ && !halted()) {
        halted_ = false;
        updateFastDepth();
    }
}

void Traffic::updateFastDepth() {
    fastDepth_ = halted_ || !observers_.empty() ? 0 : maxDepth - 1;
}

int Outlet::index() const {
    return static_cast<int>(this - owner_->outlets().data());
}

template <class Deliver> void Outlet::sendQuickly(Deliver deliver) {
    // Putting the depth back, where counting it down would read it again, keeps one send from waiting for the last.
    int& depth = traffic_->depth_;
    const int outer = depth++;
    if (targets_.size() == 1) [[likely]] {
        deliver(targets_.front());
    } else {
        deliverToAll(targets_, deliver);
    }
    depth = outer;
}

void Outlet::sendCarefully(const Message& message) {
    Traffic& traffic = *traffic_;
    traffic.resumeIfIdle();
    if (traffic.halted_)
        return;
    if (traffic.depth_ >= Traffic::maxDepth - 1) {
        owner_->error("a message loop reached {} sends deep, and was stopped", Traffic::maxDepth);
        traffic.halt();
        return;
    }
    ++traffic.depth_;
    for (std::size_t index = 0; index < targets_.size() && !traffic.halted_; ++index) {
        const Target target = targets_[index];
        const std::size_t observers = traffic.observers_.size();
        for (std::size_t each = 0; each < observers && each < traffic.observers_.size(); ++each)
            traffic.observers_[each]->willDeliver(*this, target, message);
        target.object->receive(target.inlet, message);
        for (std::size_t each = 0; each < observers && each < traffic.observers_.size(); ++each)
            traffic.observers_[each]->didDeliver();
    }
    --traffic.depth_;
}

void Outlet::bang() {
    if (traffic_->depth_ >= traffic_->fastDepth_) [[unlikely]]
        return sendCarefully({});
    sendQuickly([](const Target& target) { target.spec->onBang(*target.object, target.inlet); });
}

void Outlet::send(double number) {
    if (traffic_->depth_ >= traffic_->fastDepth_) [[unlikely]] {
        const Atom atom(number);
        return sendCarefully({selectors::number, {&atom, 1}});
    }
    sendQuickly([number](const Target& target) { target.spec->onNumber(*target.object, target.inlet, number); });
}

void Outlet::send(Symbol symbol) {
    sendAtom(symbol);
}

void Outlet::sendAtom(Atom atom) {
    if (atom.isNumber())
        return send(atom.number());
    send(Message::simplest({&atom, 1}));
}

void Outlet::send(const Message& message) {
    if (message.selector == selectors::number && message.arguments.size() == 1 && message.arguments[0].isNumber())
        return send(message.arguments[0].number());
    if (message.selector == selectors::bang)
        return bang();
    if (traffic_->depth_ >= traffic_->fastDepth_) [[unlikely]]
        return sendCarefully(message);
    if (message.selector == selectors::list && message.arguments.size() > 1)
        return sendQuickly([&message](const Target& target) { deliverLongList(target, message); });
    sendQuickly([&message](const Target& target) { target.object->receive(target.inlet, message); });
}

} // namespace cordage
