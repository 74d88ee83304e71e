#pragma once

#include <string>

namespace cordage {

/// What became of the AudioSettings. Times are in milliseconds.
struct DeviceStatus {
    /// The output's name. Empty while there is none.
    std::string device{};
    /// Why there is none.
    std::string fault{};
    /// What was asked for and is missing, although the output plays.
    std::string warning{};
    double sampleRate = 0;
    /// From the engine to the speakers.
    double latency = 0;
    unsigned underruns = 0;
    bool hasRealTimePriority = false;

    // Only where the engine runs in the device's callback.
    double longestCallback = 0;
    /// Callbacks that took longer than their period.
    unsigned lateCallbacks = 0;
};

} // namespace cordage
