#pragma once

#include "core/engine/Engine.h"
#include "core/engine/object/Object.h"

namespace cordage {

/// Stands between the engine and the real host, to take the one request that concerns the pace.
class PacingHost : public Host {
public:
    explicit PacingHost(Host& host) : host_(host) {}

    /// Until this logical time, the engine is to run as fast as it can, unheard.
    Time hurryUntil() const { return hurryUntil_; }

    void print(std::string_view line) override { host_.print(line); }
    void report(const Problem& problem) override { host_.report(problem); }
    void edited(const Canvas& canvas, const Edit& change) override { host_.edited(canvas, change); }
    void opened(Canvas& patch) override { host_.opened(patch); }
    void closing(Canvas& patch) override { host_.closing(patch); }
    void wantsTrust(const Scope& patch) override { host_.wantsTrust(patch); }
    void request(Object& from, const Message& message) override {
        if (message.selector == "fast-forward")
            hurryUntil_ = from.engine().scheduler().now() + atomAt(message.arguments, 0).number() * timePerMillisecond;
        else
            host_.request(from, message);
    }

private:
    Host& host_;
    Time hurryUntil_ = 0;
};

} // namespace cordage
