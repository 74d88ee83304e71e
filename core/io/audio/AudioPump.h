#pragma once

#include "core/io/audio/SharedAudio.h"

#include <chrono>
#include <memory>
#include <vector>

namespace cordage::audio {

/// The engine's end of the rings. Nothing here blocks, and only the constructor allocates.
class AudioPump {
public:
    static constexpr std::size_t tickFrames = 64;

    /// `latency` is in milliseconds.
    AudioPump(std::shared_ptr<SharedAudio> device, double latency);

    /// Whether the output ring is under its water mark.
    bool isDue();
    /// The engine stops feeding the device on purpose. No underrun counts until isDue() has found the ring full again.
    void suspend() { device_->isFed = false; }
    /// How long the engine may sleep when no tick is due.
    std::chrono::microseconds nap() const;

    /// Both hold one tick, a channel after another.
    void readInput(std::span<float> input);
    void writeOutput(std::span<const float> output);
    std::uint64_t framesWritten() const;

    /// The frames that the output ring is filled to. Any thread may ask.
    std::size_t waterMark() const;

private:
    std::size_t framesQueued() const;

    std::shared_ptr<SharedAudio> device_;
    double latency_;
    std::vector<float> frames_;
};

} // namespace cordage::audio
