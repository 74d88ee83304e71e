#pragma once

#include "core/drivers/Driver.h"

#include <atomic>
#include <thread>

namespace cordage::drivers {

/// Calls the engine for a driver that has no callback to do it in. Ticks and work take turns, so that neither a flood
/// of edits nor an overloaded patch starves the other.
class DriverThread {
public:
    /// Says when ticks are due, and takes their samples.
    class Pacer {
    public:
        virtual ~Pacer() = default;
        virtual bool isDue(WallClock::time_point now) = 0;
        /// Passes on the client's answer.
        virtual bool tick(DriverClient& client) = 0;
        /// How long it is safe not to ask.
        virtual std::chrono::microseconds nap() const = 0;
    };

    DriverThread(Pacer& pacer, DriverClient& client, const AudioFormat& format, bool wantsRealTime);

    bool hasRealTimePriority() const { return isRealTime_; }

private:
    void run(const std::stop_token& stop, bool wantsRealTime);

    Pacer& pacer_;
    DriverClient& client_;
    AudioFormat format_;
    std::atomic<bool> isRealTime_ = false;
    std::jthread thread_;
};

} // namespace cordage::drivers
