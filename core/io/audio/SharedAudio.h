#pragma once

#include "core/io/SampleRing.h"
#include "core/io/audio/DemandMeter.h"

#include <array>
#include <chrono>
#include <string_view>

/// What the engine's process and `cordage-audio` agree on.
///
/// PortAudio runs in that small program because it cannot be recovered from within: once a JACK server has died, every
/// call that would close the stream blocks for ten minutes, and some ALSA configurations abort it. A process can simply
/// be ended and started again. It also takes the drivers' chatter off the terminal.
namespace cordage::audio {

/// The descriptors that the helper is started with. It ends when the other end of the lifeline is closed.
inline constexpr int lifelineDescriptor = 3;
inline constexpr int memoryDescriptor = 4;

struct Text {
    std::array<char, 256> characters{};

    void assign(std::string_view text) {
        characters = {};
        text.copy(characters.data(), characters.size() - 1);
    }
    std::string_view view() const { return characters.data(); }
};

struct DeviceEntry {
    Text name;
    int inputChannels = 0;
    int outputChannels = 0;
    double sampleRate = 0;
    bool isDefaultInput = false;
    bool isDefaultOutput = false;
};

/// The start of the shared memory. The samples of the two rings follow it.
struct SharedAudio {
    enum class Task { List, Stream };
    Task task = Task::List;

    // The helper replaces these wishes by what it was able to open, then writes a byte to the lifeline.
    Text outputDevice;
    Text inputDevice;
    double sampleRate = 0;
    int inputChannels = 0;
    int outputChannels = 0;
    double deviceLatency = 0; ///< in seconds
    Text fault;
    Text warning;

    std::size_t deviceCount = 0;
    std::array<DeviceEntry, 256> devices;

    std::size_t ringFrames = 0;
    SampleRing::Counters inputCounters;
    SampleRing::Counters outputCounters;
    /// While the engine is not feeding the ring, an empty ring is no underrun.
    std::atomic<bool> isFed = false;
    std::atomic<unsigned> callbacks = 0;
    std::atomic<unsigned> underruns = 0;
    /// In frames: the most that has lately been asked for in one callback, and in one run of them.
    std::atomic<std::size_t> period = 1;
    std::atomic<std::size_t> largestBurst = 0;

    /// Room for the latency, in milliseconds, and for the longest period.
    static std::size_t framesFor(double latency, double rate) {
        return static_cast<std::size_t>(latency / 1000 * rate) + 32768;
    }
    static std::size_t bytesFor(std::size_t frames, int channels) {
        return sizeof(SharedAudio) + frames * static_cast<std::size_t>(channels) * sizeof(float);
    }
    SampleRing outputRing() { return {outputCounters, {samples(), samplesFor(outputChannels)}}; }
    SampleRing inputRing() {
        return {inputCounters, {samples() + samplesFor(outputChannels), samplesFor(inputChannels)}};
    }

    /// The device's end: one callback's interleaved frames. `isLate` says that its own buffer has run out.
    void exchange(const float* input, float* output, std::size_t frames, bool isLate) {
        // Input goes first, so that the engine never finds room for output without the input that belongs to it.
        if (input != nullptr)
            inputRing().write({input, frames * static_cast<std::size_t>(inputChannels)});
        const std::span wanted(output, frames * static_cast<std::size_t>(outputChannels));
        const bool wasFed = isFed;
        const std::span missing = wanted.subspan(outputRing().read(wanted));
        std::ranges::fill(missing, 0.0F);
        if (wasFed && (!missing.empty() || isLate))
            ++underruns;
        const std::chrono::duration<double> now = std::chrono::steady_clock::now().time_since_epoch();
        const DemandMeter::Demand demand = meter_.add(frames, sampleRate, now.count());
        period = demand.period;
        largestBurst = demand.burst;
        ++callbacks;
    }

private:
    DemandMeter meter_;

    float* samples() { return reinterpret_cast<float*>(this + 1); }
    std::size_t samplesFor(int channels) const { return ringFrames * static_cast<std::size_t>(channels); }
};

} // namespace cordage::audio
