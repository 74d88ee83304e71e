#pragma once

#include "core/drivers/DriverThread.h"

#include <optional>
#include <vector>

namespace cordage::drivers {

/// Runs the engine by the clock, unheard.
class TimerDriver : public Driver, private DriverThread::Pacer {
public:
    /// Without `keepsTime` there is work but no tick, so that the start of a patch is not lost while a device opens.
    TimerDriver(const AudioFormat& format, bool keepsTime);

    AudioFormat format() const override { return format_; }
    DeviceStatus status() const override { return {.sampleRate = format_.sampleRate}; }
    void start(DriverClient& client) override;
    void stop() override { thread_.reset(); }
    bool takeSignOfLife() override { return true; }
    bool isLost(std::chrono::milliseconds /*silence*/) const override { return false; }

private:
    bool isDue(WallClock::time_point now) override;
    bool tick(DriverClient& client) override;
    std::chrono::microseconds nap() const override { return std::chrono::milliseconds(20); }

    AudioFormat format_;
    bool keepsTime_;
    std::vector<float> input_;
    std::vector<float> output_;
    WallClock::time_point start_;
    double secondsPlayed_ = 0;
    std::optional<DriverThread> thread_;
};

} // namespace cordage::drivers
