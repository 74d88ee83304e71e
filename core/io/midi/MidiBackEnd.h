#pragma once

#include "core/io/midi/MidiSettings.h"
#include "core/io/midi/MidiStream.h"

#include <memory>

namespace cordage {

/// A system's MIDI devices, behind numbered ports. One thread at a time uses it.
class MidiBackEnd {
public:
    class Listener {
    public:
        virtual ~Listener() = default;
        virtual void receive(int port, const MidiBytes& bytes) = 0;
        /// A sentence about a device that is missing or has stopped working.
        virtual void report(std::string fault) = 0;
    };

    virtual ~MidiBackEnd() = default;

    /// In place of the devices that were chosen before.
    virtual void choose(const MidiSettings& settings) = 0;
    /// Whether any port has something at its other end.
    virtual bool isInUse() const = 0;
    /// Hands over what has arrived.
    virtual void poll() = 0;
    virtual void write(int port, std::span<const std::uint8_t> message) = 0;
};

/// Both null where the system has no sequencer.
std::unique_ptr<MidiBackEnd> openSequencer(MidiBackEnd::Listener& listener);
std::optional<MidiDevices> listSequencerDevices();

std::unique_ptr<MidiBackEnd> openPortMidi(MidiBackEnd::Listener& listener);
MidiDevices listPortMidiDevices();

/// Which of `devices` a port's name stands for: the one of that very name, or else the first whose name contains it.
std::vector<std::size_t> matchMidiDevices(std::span<const std::string> devices, std::string_view name, bool isInput);
/// Reports the port if it names a device and there is none.
void reportIfMissing(MidiBackEnd::Listener& listener, std::span<const std::string> devices, std::string_view name,
                     bool isInput);
/// Keeps libasound from printing its own errors.
void silenceAlsa();

} // namespace cordage
