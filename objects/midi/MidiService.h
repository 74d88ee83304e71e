#pragma once

#include "core/engine/hosts/TickMidi.h"
#include "core/io/midi/MidiFile.h"
#include "core/io/midi/MidiPorts.h"

#include <bitset>
#include <cmath>

namespace cordage::objects {

/// An engine's MIDI. What comes in goes out as lists under the names that Pd uses, `#notein`, `#ctlin` and so on, where
/// the input objects hear it.
class MidiService : public Service {
public:
    static constexpr int maxPorts = 256;

    explicit MidiService(Engine& engine);

    /// Null disconnects.
    void connect(std::shared_ptr<MidiLink> link);
    /// Plays the events into the inputs, from now on.
    void play(std::vector<MidiFileEvent> events);
    /// Hears every controller that comes in, on the engine's thread. Channels count from 1, with 16 to a port.
    using ControlObserver = std::function<void(int channel, int controller, int value)>;
    void observeControls(ControlObserver observer) { controlObserver_ = std::move(observer); }

    /// Ports count from 0.
    void receive(int port, std::span<const std::uint8_t> bytes);
    /// Returns false if the device cannot keep up, and the bytes were dropped.
    bool send(int port, const MidiBytes& bytes);

    /// Ends every note that has come in and is still held.
    void releaseInputs();
    /// Sends "sustain off", "all notes off" and "all sound off" on each channel of each port that has been used.
    void silenceOutputs();

    void poll() override;

private:
    /// How far logical time has lately been ahead of the link's clock. The engine works in bursts, so this swings.
    struct Lead {
        double least = HUGE_VAL;
        double most = -HUGE_VAL;
    };
    struct Names {
        Name &note, &control, &program, &bend, &pressure, &keyPressure, &raw, &sysex, &realTime;
    };

    double logicalMilliseconds() const { return engine_.scheduler().millisecondsSince(0); }
    void pollLink();
    void measureLead();
    void takeNextPacket();
    void awaitTickEvent();
    void playNextEvent();
    void dispatch(int port, const MidiBytes& message);

    Engine& engine_;
    Names names_;
    std::array<MidiParser, maxPorts> parsers_{};
    ControlObserver controlObserver_;
    /// By channel, counted from 0 through all the ports, and pitch.
    std::vector<std::bitset<128>> heldNotes_ = std::vector<std::bitset<128>>(std::size_t{16} * maxPorts);
    std::bitset<maxPorts> usedOutputs_;

    std::shared_ptr<MidiLink> link_;
    Lead lead_;
    Lead recentLead_;
    double recentSince_ = 0;
    MidiPacket packet_;
    Clock packetClock_;

    TickMidi& tickMidi_;
    std::size_t nextTickEvent_ = 0;
    Clock tickEventClock_;

    std::vector<MidiFileEvent> events_;
    std::size_t nextEvent_ = 0;
    Time playStart_ = 0;
    Clock eventClock_;
};

} // namespace cordage::objects
