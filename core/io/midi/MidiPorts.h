#pragma once

#include "core/io/midi/MidiSettings.h"
#include "core/io/midi/MidiStream.h"

#include <memory>

namespace cordage {

struct MidiPacket {
    /// In milliseconds, by MidiLink::now().
    double time = 0;
    /// Counted from 0.
    int port = 0;
    MidiBytes bytes;
};

/// What an engine's thread sees of MIDI devices. No call blocks.
class MidiLink {
public:
    virtual ~MidiLink() = default;

    virtual double now() const = 0;
    virtual bool receive(MidiPacket& packet) = 0;
    /// Has the packet leave at its time, and after those before it. Returns false if too many are waiting.
    virtual bool send(const MidiPacket& packet) = 0;
    /// A sentence about a device that has stopped working, if there is a new one.
    virtual bool takeFault(std::string& /*fault*/) { return false; }
};

/// Devices through the ALSA sequencer, or PortMidi where there is none. A thread of its own reads and writes them.
class MidiPorts : public MidiLink {
public:
    MidiPorts();
    ~MidiPorts() override;

    /// Closes what is open, and opens these. Returns a sentence for each device that could not be opened. It waits for
    /// the driver, so it is not for the engine's thread, which may go on using the link meanwhile.
    std::vector<std::string> open(const MidiSettings& settings);

    double now() const override;
    bool receive(MidiPacket& packet) override;
    bool send(const MidiPacket& packet) override;
    bool takeFault(std::string& fault) override;

private:
    class Devices;
    std::unique_ptr<Devices> devices_;
};

/// Looks afresh. PortMidi's open ports are opened again, so they pick up a device that has been plugged in.
MidiDevices listMidiDevices();

} // namespace cordage
