#pragma once

#include <string>
#include <vector>

namespace cordage {

enum class AudioDriver {
    /// JACK if a server is running and no other device is named, or else PortAudio.
    Automatic,
    Jack,
    PortAudio,
};

/// What the user asks of the sound hardware.
struct AudioSettings {
    static constexpr int maxChannels = 64;
    static constexpr int maxMidiPorts = 16;
    static constexpr double maxLatency = 2000;
    static constexpr double usualLatency = 25;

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
    /// How far ahead of the device the engine works, in milliseconds. 0 leaves it to the driver: JACK needs none.
    double latency = 0;
    AudioDriver driver = AudioDriver::Automatic;
    /// Under JACK: whether to connect the audio ports to the devices, and how many MIDI ports to have each way.
    bool connectsPorts = true;
    int midiPorts = 1;

    /// For a driver that cannot do without a ring.
    double ringLatency() const { return latency > 0 ? latency : usualLatency; }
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

/// Whether a device's name, or the start of one, says that it is a client of JACK.
inline bool isJackDevice(const std::string& name) {
    return name.starts_with("JACK");
}

/// Looks afresh each time, and does not disturb sound that is playing. It waits for the drivers, for some tens of
/// milliseconds as a rule and five seconds at most.
std::vector<AudioDeviceInfo> listAudioDevices();

} // namespace cordage
