#pragma once

#include "core/io/DeviceStatus.h"

#include <chrono>
#include <cstdint>
#include <span>

namespace cordage::drivers {

using WallClock = std::chrono::steady_clock;
inline constexpr std::size_t tickFrames = 64;

struct MidiQueues;

struct AudioFormat {
    double sampleRate = 48000;
    int inputChannels = 0;
    int outputChannels = 0;

    std::size_t inputSamples() const { return tickFrames * static_cast<std::size_t>(inputChannels); }
    std::size_t outputSamples() const { return tickFrames * static_cast<std::size_t>(outputChannels); }
    bool operator==(const AudioFormat&) const = default;
};

/// 64 frames. In both buffers, each channel's samples follow the previous channel's.
struct Tick {
    AudioFormat format;
    std::span<const float> input;
    std::span<float> output;
    /// Null unless the driver carries MIDI.
    MidiQueues* midi = nullptr;
    /// The first frame, as that MIDI counts them.
    std::uint64_t position = 0;
};

/// What a driver calls: the engine. One thread at a time does, though not always the same one.
class DriverClient {
public:
    enum class Backlog {
        None,
        Waiting, ///< for ticks, or for another thread
        Ready,
    };

    virtual ~DriverClient() = default;

    /// The output is finite, and within -1 to 1. Returns false, and writes none, if the engine is silent on purpose.
    virtual bool tick(const Tick& tick) = 0;
    /// Does edits and other work until about the deadline, and says what is left.
    virtual Backlog work(const AudioFormat& format, WallClock::time_point deadline) = 0;
    /// Sleeps until there is more work, or for this long. It is not for a callback.
    virtual void awaitWork(std::chrono::microseconds longest) = 0;
};

/// Calls the engine at the pace of a device or a clock. One thread controls it, and that is not the engine's.
class Driver {
public:
    virtual ~Driver() = default;

    virtual AudioFormat format() const = 0;
    virtual DeviceStatus status() const = 0;

    /// The two may alternate. When stop() returns, the client is not being called and will not be.
    virtual void start(DriverClient& client) = 0;
    virtual void stop() = 0;

    /// Whether the device has asked for samples since this was last called. It does so even while stopped.
    virtual bool takeSignOfLife() = 0;
    /// Whether the device has to be opened again, given how long it has been without a sign of life.
    virtual bool isLost(std::chrono::milliseconds silence) const = 0;
};

/// How long a device may be silent before a timer takes its place, given the latency in milliseconds.
inline std::chrono::milliseconds patienceFor(double latency) {
    return std::chrono::milliseconds(latency > 100 ? static_cast<int>(4 * latency) : 400);
}

} // namespace cordage::drivers
