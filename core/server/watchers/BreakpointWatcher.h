#pragma once

#include "core/engine/object/Outlet.h"
#include "core/protocol/Breakpoint.h"
#include "core/server/watchers/Watcher.h"

namespace cordage {

class Session;

/// Stops messages at breakpoints. A paused message holds the engine's thread, so logical time stands still and the
/// sound stops, but requests are still served.
class BreakpointWatcher : public Watcher, private MessageObserver {
public:
    BreakpointWatcher(Session& session, std::function<void()> announceHold)
        : Watcher(0), session_(session), announceHold_(std::move(announceHold)) {}

    void setBreakpoints(std::vector<CordAddress> cords) { breakpoints_ = std::move(cords); }
    bool isPaused() const { return isPaused_; }
    /// With `step`, the very next message pauses again.
    void resume(bool step);

    void publish(Engine& /*engine*/, Outbox& /*outbox*/) override {}
    MessageObserver* observer() override;
    void detach(Engine& engine) override;

private:
    struct Delivery {
        const Object* from;
        int outlet;
        const Object* to;
        int inlet;
        Message message;
    };

    void willDeliver(const Outlet& from, const Target& to, const Message& message) override;
    void didDeliver() override;
    bool isBreakpoint(const Delivery& delivery) const;
    void pause(Engine& engine);

    Session& session_;
    std::function<void()> announceHold_;
    std::vector<CordAddress> breakpoints_;
    std::vector<Delivery> underWay_;
    bool isPaused_ = false;
    bool isStepping_ = false;
};

} // namespace cordage
