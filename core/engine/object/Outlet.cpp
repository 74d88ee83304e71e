#include "core/engine/object/Outlet.h"

#include "core/engine/Watchdog.h"
#include "core/engine/object/LackOfMemory.h"
#include "core/engine/object/Object.h"

namespace cordage {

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

void Traffic::countSend(const Object& box) {
    if (--sendsUntilLook_ < 0)
        sendsUntilLook_ = box.engine().service<Watchdog>().look(box);
}

void Traffic::updateFastDepth() {
    fastDepth_ = halted_ || !observers_.empty() ? 0 : maxDepth - 1;
}

int Outlet::index() const {
    return static_cast<int>(this - owner_->outlets().data());
}

void Outlet::addTarget(const Target& target) {
    targets_.push_back(target);
    const Method* list = target.spec->find(selectors::list);
    sole_ = targets_.size() > 1 ? SoleTarget()
                                : SoleTarget{target.object, target.inlet, target.spec->onNumber, target.spec->onBang,
                                             list != nullptr ? list->call : target.spec->otherwise};
}

void Outlet::clearTargets() {
    targets_.clear();
    sole_ = {};
}

template <class Deliver> bool Outlet::deliverToEach(Deliver deliver) {
    Traffic& traffic = *traffic_;
    const int depth = traffic.depth_;
    if (depth >= traffic.fastDepth_ || --traffic.sendsUntilLook_ < 0)
        return false;
    traffic.depth_ = depth + 1;
    // By index, because a receiver may add or remove cords.
    for (std::size_t index = 0; index < targets_.size(); ++index) // NOLINT(modernize-loop-convert)
        survivingLackOfMemory(*owner_, [&] { deliver(targets_[index]); });
    traffic.depth_ = depth;
    return true;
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
    const int depth = traffic.depth_++;
    traffic.countSend(*owner_);
    for (std::size_t index = 0; index < targets_.size() && !traffic.halted_; ++index) {
        const Target target = targets_[index];
        const std::size_t observers = traffic.observers_.size();
        for (std::size_t each = 0; each < observers && each < traffic.observers_.size(); ++each)
            traffic.observers_[each]->willDeliver(*this, target, message);
        target.object->receive(target.inlet, message);
        for (std::size_t each = 0; each < observers && each < traffic.observers_.size(); ++each)
            traffic.observers_[each]->didDeliver();
    }
    traffic.depth_ = depth;
}

void Outlet::sendToAll() {
    if (!deliverToEach([](const Target& target) { target.spec->onBang(*target.object, target.inlet); }))
        sendCarefully({});
}

void Outlet::sendToAll(double number) {
    if (deliverToEach([number](const Target& target) { target.spec->onNumber(*target.object, target.inlet, number); }))
        return;
    const Atom atom(number);
    sendCarefully({selectors::number, {&atom, 1}});
}

void Outlet::sendToAll(const Message& message) {
    if (message.selector == selectors::number && message.arguments.size() == 1 && message.arguments[0].isNumber())
        send(message.arguments[0].number());
    else if (message.selector == selectors::bang)
        bang();
    else if (!deliverToEach([&message](const Target& target) { target.object->receive(target.inlet, message); }))
        sendCarefully(message);
}

} // namespace cordage
