#pragma once

#include "core/drivers/TimerDriver.h"
#include "core/io/AudioSettings.h"

#include <condition_variable>
#include <memory>
#include <mutex>

namespace cordage::drivers {

/// Sees to it that exactly one driver calls the engine. Its thread opens the device, watches it and opens it again
/// after it has been lost, with a timer in its place meanwhile.
class DriverSupervisor {
public:
    DriverSupervisor(DriverClient& client, AudioSettings settings);
    ~DriverSupervisor();

    void reopen(const AudioSettings& settings);
    /// The underruns are those of all the devices so far.
    DeviceStatus status() const;

private:
    void run();
    void keepOpen(AudioSettings settings);
    /// Settles an automatic choice of driver once it has found JACK.
    std::unique_ptr<Driver> open(AudioSettings& settings);
    /// Until it is lost, or the settings change.
    void play(Driver& device, std::chrono::milliseconds patience);
    void startTimer(const AudioFormat& format, bool keepsTime = true);
    /// Returns whether the settings still stand.
    bool pause(std::chrono::milliseconds time);
    void publish(DeviceStatus status);

    DriverClient& client_;
    std::optional<TimerDriver> timer_;
    unsigned earlierUnderruns_ = 0;

    mutable std::mutex mutex_;
    std::condition_variable wake_;
    AudioSettings settings_;
    bool isChanged_ = true;
    bool isStopping_ = false;
    DeviceStatus status_;
    std::thread thread_;
};

} // namespace cordage::drivers
