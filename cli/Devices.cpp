#include "cli/Subcommands.h"
#include "core/io/midi/MidiPorts.h"

#include <fmt/format.h>

namespace cordage::cli {
namespace {

void printDeviceList(std::string_view title, const Words& lines) {
    fmt::print("{}\n{}", title, lines.empty() ? "  none\n" : "");
    for (const std::string& line : lines)
        fmt::print("  {}\n", line);
}

} // namespace

ExitStatus listDevices() {
    Words outputs;
    Words inputs;
    for (const AudioDeviceInfo& device : listAudioDevices()) {
        const auto line = [&](int channels, bool isDefault) {
            return fmt::format("{}  ({} channels, {} Hz{})", device.name, channels, device.sampleRate,
                               isDefault ? ", default" : "");
        };
        if (device.outputChannels > 0)
            outputs.push_back(line(device.outputChannels, device.isDefaultOutput));
        if (device.inputChannels > 0)
            inputs.push_back(line(device.inputChannels, device.isDefaultInput));
    }
    printDeviceList("Audio outputs", outputs);
    printDeviceList("Audio inputs", inputs);
    const MidiDevices midi = listMidiDevices();
    printDeviceList("MIDI outputs", midi.outputs);
    printDeviceList("MIDI inputs", midi.inputs);
    return Done;
}

} // namespace cordage::cli
