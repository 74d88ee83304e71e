#pragma once

#include "core/drivers/RingFeeder.h"
#include "core/io/audio/AudioLink.h"

#include <functional>

namespace cordage::drivers {

/// A device that `cordage-audio` has opened, and the ring that it plays from.
class PortAudioDriver : public Driver {
public:
    /// Waits for the device for as long as it `isWanted`. Throws std::runtime_error if it cannot be opened.
    PortAudioDriver(const AudioSettings& settings, const std::function<bool()>& isWanted);

    AudioFormat format() const override { return format_; }
    DeviceStatus status() const override;
    void start(DriverClient& client) override { feeder_.start(client); }
    void stop() override { feeder_.stop(); }
    bool takeSignOfLife() override;
    bool isLost(std::chrono::milliseconds silence) const override;

private:
    double latency_;
    audio::AudioLink link_;
    AudioFormat format_;
    RingFeeder feeder_;
    unsigned callbacks_ = 0;
};

} // namespace cordage::drivers
