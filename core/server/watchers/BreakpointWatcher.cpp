#include "core/server/watchers/BreakpointWatcher.h"

#include "core/engine/Engine.h"
#include "core/engine/canvas/Canvas.h"
#include "core/message/Text.h"
#include "core/server/Session.h"

#include <algorithm>
#include <thread>

namespace cordage {

void BreakpointWatcher::resume(bool step) {
    isStepping_ = step && isPaused_;
    isPaused_ = false;
}

MessageObserver* BreakpointWatcher::observer() {
    return breakpoints_.empty() && underWay_.empty() ? nullptr : this;
}

void BreakpointWatcher::detach(Engine& /*engine*/) {
    breakpoints_.clear();
    resume(false);
}

void BreakpointWatcher::willDeliver(const Outlet& from, const Target& to, const Message& message) {
    underWay_.push_back({&from.owner(), from.index(), to.object, to.inlet, message});
    // What the user sends during a pause runs straight through.
    if (!isPaused_ && (isStepping_ || isBreakpoint(underWay_.back())))
        pause(from.owner().engine());
}

void BreakpointWatcher::didDeliver() {
    if (!underWay_.empty())
        underWay_.pop_back();
    // Stepping follows one cause to its end, and does not catch whatever happens next.
    if (underWay_.empty())
        isStepping_ = false;
}

bool BreakpointWatcher::isBreakpoint(const Delivery& delivery) const {
    return std::ranges::any_of(breakpoints_, [&](const CordAddress& cord) {
        return cord.from.index == delivery.outlet && cord.to.index == delivery.inlet &&
               cord.from.box == delivery.from->box().id && cord.to.box == delivery.to->box().id &&
               cord.canvas == delivery.from->canvas().address();
    });
}

void BreakpointWatcher::pause(Engine& engine) {
    announceHold_();
    Chain chain;
    for (const Delivery& delivery : underWay_) {
        const Box& sender = delivery.from->box();
        const Box& receiver = delivery.to->box();
        chain.push_back(
            {{delivery.from->canvas().address(), {sender.id, delivery.outlet}, {receiver.id, delivery.inlet}},
             formatMessage(delivery.message),
             captionOf(sender),
             captionOf(receiver)});
    }
    session_.outbox().send(0, report::Paused{std::move(chain)});
    for (isPaused_ = true; isPaused_;) {
        if (session_.serveOne(engine))
            continue;
        session_.frame(engine);
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
    session_.outbox().send(0, report::Paused());
}

} // namespace cordage
