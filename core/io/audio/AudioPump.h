#pragma once

#include "core/io/audio/AudioSupervisor.h"

namespace cordage::audio {

/// The engine's end of the rings. It says when a tick is due: while the output ring is under its water mark, or by the
/// clock when there is no device or the device has stalled. Nothing here blocks, and only connect() allocates.
class AudioPump {
public:
    using Clock = std::chrono::steady_clock;
    static constexpr std::size_t tickFrames = 64;

    /// No tick is due before the first connection, so that the start of a patch is not lost while a device opens.
    void connect(Connection connection, Clock::time_point now);

    bool isDue(Clock::time_point now);
    /// The engine stops feeding the device on purpose. No underrun counts until isDue() has found the ring full again.
    void suspend();
    /// How long the engine may sleep when no tick is due.
    std::chrono::microseconds nap() const;

    /// Both hold one tick, a channel after another.
    void readInput(std::span<float> input);
    /// The gain moves to `volume` gradually. What the device gets is finite and within -1 to 1.
    void writeOutput(std::span<const float> output, float volume);

    /// In milliseconds; 0 with no device.
    double latency() const;
    /// Over all the devices so far.
    unsigned underruns() const;

private:
    bool usesDevice() const { return connection_.device != nullptr && !isStalled_; }
    void noticeStall(Clock::time_point now);
    std::size_t waterMark() const;
    std::size_t framesQueued() const;

    Connection connection_;
    bool isConnected_ = false;
    std::vector<float> frames_;
    float gain_ = -1; ///< negative before the first tick
    unsigned earlierUnderruns_ = 0;

    unsigned callbacks_ = 0;
    Clock::time_point lastCallback_;
    bool isStalled_ = false;

    Clock::time_point timerStart_;
    double timerSeconds_ = 0;
};

} // namespace cordage::audio
