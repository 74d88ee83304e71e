#pragma once

#include "core/drivers/DriverThread.h"
#include "core/io/audio/AudioPump.h"

#include <optional>

namespace cordage::drivers {

/// Keeps a ring filled ahead of a device, on a thread of its own.
class RingFeeder : private DriverThread::Pacer {
public:
    /// `latency` is in milliseconds. The frames of `midi` are those of the output ring.
    RingFeeder(std::shared_ptr<audio::SharedAudio> rings, const AudioFormat& format, double latency,
               MidiQueues* midi = nullptr);

    void start(DriverClient& client);
    void stop();

    /// How far ahead the engine works. Any thread may ask.
    std::size_t marginFrames() const { return pump_.waterMark(); }
    bool hasRealTimePriority() const { return thread_ && thread_->hasRealTimePriority(); }

private:
    bool isDue(WallClock::time_point /*now*/) override { return pump_.isDue(); }
    bool tick(DriverClient& client) override;
    std::chrono::microseconds nap() const override { return pump_.nap(); }

    audio::AudioPump pump_;
    AudioFormat format_;
    MidiQueues* midi_;
    std::vector<float> input_;
    std::vector<float> output_;
    std::optional<DriverThread> thread_;
};

} // namespace cordage::drivers
