#pragma once

#include <string>
#include <vector>

namespace cordage {

/// What the user asks of the sound hardware.
struct AudioSettings {
    static constexpr int maxChannels = 64;
    static constexpr double maxLatency = 2000;

    /// False leaves the devices alone, and a timer sets the pace.
    bool enabled = true;
    /// An AudioDeviceInfo::name or a part of one. Empty means the system's default.
    std::string outputDevice{};
    std::string inputDevice{};
    /// A device that refuses this rate runs at its own, and the engine follows it.
    double sampleRate = 48000;
    /// With 0, no input device is opened.
    int inputChannels = 2;
    int outputChannels = 2;
    /// How far ahead of the device the engine works, in milliseconds.
    double latency = 25;

    bool operator==(const AudioSettings&) const = default;
};

struct AudioDeviceInfo {
    /// The driver and the device, as in `ALSA: default`.
    std::string name;
    int inputChannels = 0;
    int outputChannels = 0;
    double sampleRate = 0;
    bool isDefaultInput = false;
    bool isDefaultOutput = false;
};

/// Looks afresh each time, and does not disturb sound that is playing. It waits for the drivers, for some tens of
/// milliseconds as a rule and five seconds at most.
std::vector<AudioDeviceInfo> listAudioDevices();

} // namespace cordage
