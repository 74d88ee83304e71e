#include "core/io/midi/MidiBackEnd.h"

#include <alsa/asoundlib.h>
#include <fmt/format.h>

namespace cordage {
namespace {

void ignoreAlsaError(const char* /*file*/, int /*line*/, const char* /*function*/, int /*error*/,
                     const char* /*format*/, ...) {}

/// What Cordage sends would come back through these.
bool isLoop(std::string_view device) {
    return device.starts_with("Midi Through") || device.starts_with("Cordage ");
}

} // namespace

std::vector<std::size_t> matchMidiDevices(std::span<const std::string> devices, std::string_view name, bool isInput) {
    std::vector<std::size_t> found;
    const bool takesAll = isInput && name == MidiSettings::everyDevice;
    for (std::size_t index = 0; index < devices.size() && !name.empty(); ++index) {
        if (devices[index] == name)
            return {index};
        if (takesAll ? !isLoop(devices[index]) : found.empty() && devices[index].find(name) != std::string::npos)
            found.push_back(index);
    }
    return found;
}

void reportIfMissing(MidiBackEnd::Listener& listener, std::span<const std::string> devices, std::string_view name,
                     bool isInput) {
    if (!name.empty() && !(isInput && name == MidiSettings::everyDevice) &&
        matchMidiDevices(devices, name, isInput).empty())
        listener.report(fmt::format("there is no MIDI {} called \"{}\"", isInput ? "input" : "output", name));
}

void silenceAlsa() {
    snd_lib_error_set_handler(ignoreAlsaError);
}

} // namespace cordage
