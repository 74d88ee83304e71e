#include "core/engine/object/Outlet.h"

#include "core/engine/Watchdog.h"
#include "core/engine/object/LackOfMemory.h"
#include "core/engine/object/Object.h"

namespace cordage {

void DispatchState::addObserver(MessageObserver& observer) {
    observers_.push_back(&observer);
    updateFastDepth();
}

void DispatchState::removeObserver(MessageObserver& observer) {
    std::erase(observers_, &observer);
    updateFastDepth();
}

void DispatchState::halt() {
    halted_ = true;
    updateFastDepth();
}

void DispatchState::resumeIfIdle() {
    if (halted_ && !halted()) {
        halted_ = false;
        updateFastDepth();
    }
}

void DispatchState::countSend(const Object& box) {
    if (--sendsUntilLook_ < 0)
        sendsUntilLook_ = box.engine().service<Watchdog>().look(box);
}

void DispatchState::updateFastDepth() {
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
    DispatchState& dispatchState = *dispatchState_;
    const int depth = dispatchState.depth_;
    if (depth >= dispatchState.fastDepth_ || --dispatchState.sendsUntilLook_ < 0)
        return false;
    dispatchState.depth_ = depth + 1;
    // By index, because a receiver may add or remove cords.
    for (std::size_t index = 0; index < targets_.size(); ++index) // NOLINT(modernize-loop-convert)
        survivingLackOfMemory(*owner_, [&] { deliver(targets_[index]); });
    dispatchState.depth_ = depth;
    return true;
}

void Outlet::sendCarefully(const Message& message) {
    DispatchState& dispatchState = *dispatchState_;
    dispatchState.resumeIfIdle();
    if (dispatchState.halted_)
        return;
    if (dispatchState.depth_ >= DispatchState::maxDepth - 1) {
        owner_->error("a message loop reached {} sends deep, and was stopped", DispatchState::maxDepth);
        dispatchState.halt();
        return;
    }
    const int depth = dispatchState.depth_++;
    dispatchState.countSend(*owner_);
    for (std::size_t index = 0; index < targets_.size() && !dispatchState.halted_; ++index) {
        const Target target = targets_[index];
        const std::size_t observers = dispatchState.observers_.size();
        for (std::size_t each = 0; each < observers && each < dispatchState.observers_.size(); ++each)
            dispatchState.observers_[each]->willDeliver(*this, target, message);
        target.object->receive(target.inlet, message);
        for (std::size_t each = 0; each < observers && each < dispatchState.observers_.size(); ++each)
            dispatchState.observers_[each]->didDeliver();
    }
    dispatchState.depth_ = depth;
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
