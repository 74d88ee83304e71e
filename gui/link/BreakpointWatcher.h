#pragma once

#include "core/engine/Outlet.h"
#include "gui/link/Watcher.h"
#include "gui/model/Breakpoint.h"

namespace cordage {

class EditorHost;
class LiveEngine;

/// The engine's side of the Debugger. A paused message holds the engine's thread, so logical time stands still and the
/// sound stops, but the editor's work is still done.
class BreakpointWatcher : public Watcher, private MessageObserver {
public:
    BreakpointWatcher(LiveEngine& live, std::function<void(Chain)> receiver)
        : live_(live), receiver_(std::move(receiver)) {}

    void setBreakpoints(EditorHost& host, std::vector<CordAddress> cords);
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

    LiveEngine& live_;
    std::function<void(Chain)> receiver_;
    EditorHost* host_ = nullptr;
    std::vector<CordAddress> breakpoints_;
    std::vector<Delivery> underWay_;
    bool isPaused_ = false;
    bool isStepping_ = false;
};

} // namespace cordage
