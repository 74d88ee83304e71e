#include "core/engine/Outlet.h"

#include "core/engine/Object.h"

namespace cordage {
namespace {

/// Goes by index, because a receiver may add or remove cords. It is kept out of line so that the usual case, a single
/// cord, has few registers to save.
template <class Deliver> [[gnu::noinline]] void deliverToAll(const std::vector<Target>& targets, Deliver deliver) {
    for (std::size_t index = 0; index < targets.size(); ++index) // NOLINT(modernize-loop-convert)
        deliver(targets[index]);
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
    Traffic& traffic = *traffic_;
    const int depth = traffic.depth_;
    traffic.depth_ = depth + 1;
    if (targets_.size() == 1) [[likely]]
        deliver(targets_[0]);
    else
        deliverToAll(targets_, deliver);
    traffic.depth_ = depth;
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
    if (traffic_->depth_ >= traffic_->fastDepth_) [[unlikely]]
        return [](Outlet& self, Atom atom) __attribute__((noinline)) { self.sendCarefully({selectors::number, {&atom, 1}}); }(*this, number);
    sendQuickly([number](const Target& target) { target.spec->onNumber(*target.object, target.inlet, number); });
}

void Outlet::send(Symbol symbol) {
    sendAtom(symbol);
}

void Outlet::sendAtom(Atom atom) {
    send(Message::simplest({&atom, 1}));
}

void Outlet::send(const Message& message) {
    if (message.selector == selectors::number && message.arguments.size() == 1 && message.arguments[0].isNumber())
        return send(message.arguments[0].number());
    if (message.selector == selectors::bang)
        return bang();
    if (traffic_->depth_ >= traffic_->fastDepth_) [[unlikely]]
        return sendCarefully(message);
    sendQuickly([&message](const Target& target) { target.object->receive(target.inlet, message); });
}

} // namespace cordage
