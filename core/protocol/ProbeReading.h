#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace cordage {

/// What has lately left one outlet.
struct ProbeReading {
    static constexpr std::size_t messagesKept = 8;
    static constexpr std::size_t framesKept = 1024;
    static constexpr std::size_t channelsKept = 8;

    bool isSignal = false;
    /// As [print] would show them, oldest first.
    std::vector<std::string> messages;
    /// How many have passed since the probe was attached.
    std::size_t count = 0;

    /// The latest samples of the first channels, oldest first. It is empty until DSP has run.
    std::vector<std::vector<float>> waveforms;
    int channels = 0;
    /// Of the samples above.
    float peak = 0;
    float rms = 0;
};

} // namespace cordage
