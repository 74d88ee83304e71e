#include "objects/midi/Midi.h"
#include "objects/midi/MidiService.h"

#include <algorithm>
#include <cmath>

namespace cordage::objects {
namespace {

std::uint8_t dataByte(double number) {
    return static_cast<std::uint8_t>(std::clamp(toInt(number), 0, 127));
}

class MidiOutput : public Object {
public:
    explicit MidiOutput(const Setup& setup) : Object(setup), midi_(engine().service<MidiService>()) {}

protected:
    void transmit(int port, const MidiBytes& bytes) {
        const bool wasSent = midi_.send(port, bytes);
        if (!wasSent && !isDropping_)
            error("MIDI is being sent faster than the device takes it, and some is lost");
        isDropping_ = !wasSent;
    }

private:
    MidiService& midi_;
    bool isDropping_ = false;
};

class ChannelOutput : public MidiOutput {
public:
    ChannelOutput(const Setup& setup, std::uint8_t status)
        : MidiOutput(setup), status_(status), second_(status == midi_status::control ? setup.number(0) : 0),
          channel_(setup.number(status == midi_status::control ? 1 : 0)) {}

    struct InletText {
        std::string_view name;
        std::string_view description;
    };

    static Class declare(std::string_view name, std::string_view description, std::uint8_t status, InletText first,
                         InletText second = {}) {
        constexpr std::string_view channels = "1 to 16 on the first port, 17 to 32 on the second, and so on.";
        Declare<ChannelOutput> output(name, description, status);
        if (status == midi_status::control)
            output.argument(second.name, Arg::Number, second.description);
        output.argument("channel", Arg::Number, channels)
            .inlet(first.name, first.description)
            .on<&ChannelOutput::send>("float", "Sends the message.");
        if (!second.name.empty())
            output.numberInlet<&ChannelOutput::second_>(second.name, second.description);
        return output.numberInlet<&ChannelOutput::channel_>("channel", channels);
    }

private:
    std::array<std::uint8_t, 2> dataFor(double first) const {
        const int bend = toInt(std::clamp(std::trunc(first) + 8192, 0.0, 16383.0));
        switch (status_) {
        case midi_status::control:
        case midi_status::keyPressure: return {dataByte(second_), dataByte(first)};
        case midi_status::program: return {dataByte(std::trunc(first) - 1)};
        case midi_status::bend: return {dataByte(bend & 0x7F), dataByte(bend >> 7)};
        default: return {dataByte(first), dataByte(second_)};
        }
    }
    void send(double first) {
        const int channel = std::max(toInt(channel_), 1) - 1;
        const auto [one, two] = dataFor(first);
        transmit(channel / 16,
                 {{static_cast<std::uint8_t>(status_ | channel % 16), one, two}, 1 + midiDataLength(status_)});
    }

    std::uint8_t status_;
    double second_;
    double channel_;
};

class ByteOutput : public MidiOutput {
public:
    explicit ByteOutput(const Setup& setup) : MidiOutput(setup), port_(setup.number(0)) {}

    static Class declare() {
        return Declare<ByteOutput>("midiout", "Sends raw MIDI bytes, sysex and real-time ones included.")
            .argument("port", Arg::Number, "The port, counted from 1.")
            .inlet("bytes", "Numbers from 0 to 255.")
            .on<&ByteOutput::sendOne>("float", "Sends one byte.")
            .on<&ByteOutput::sendAll>("list bytes", "Sends each byte in turn.")
            .numberInlet<&ByteOutput::port_>("port", "The port, counted from 1.");
    }

private:
    void sendOne(double byte) {
        transmit(std::max(toInt(port_), 1) - 1, {{static_cast<std::uint8_t>(toInt(byte))}, 1});
    }
    void sendAll(AtomSpan bytes) {
        for (const Atom& byte : bytes)
            if (byte.isNumber())
                sendOne(byte.number());
    }

    double port_;
};

} // namespace

void addMidiOutputs(Registry& registry) {
    registry.add(ChannelOutput::declare("noteout", "Sends MIDI notes.", midi_status::noteOn,
                                        {"pitch", "From 0 to 127; 60 is middle C."}, {"velocity", "0 ends the note."}));
    registry.add(ChannelOutput::declare("ctlout", "Sends MIDI controllers.", midi_status::control,
                                        {"value", "From 0 to 127."}, {"controller", "The controller's number."}));
    registry.add(ChannelOutput::declare("pgmout", "Sends MIDI program changes.", midi_status::program,
                                        {"program", "From 1 to 128."}));
    registry.add(ChannelOutput::declare("bendout", "Sends MIDI pitch bend.", midi_status::bend,
                                        {"bend", "From -8192 to 8191, with 0 at rest."}));
    registry.add(ChannelOutput::declare("touchout", "Sends a MIDI channel's aftertouch.", midi_status::channelPressure,
                                        {"pressure", "From 0 to 127."}));
    registry.add(ChannelOutput::declare("polytouchout", "Sends the MIDI aftertouch of single keys.",
                                        midi_status::keyPressure, {"pressure", "From 0 to 127."},
                                        {"pitch", "The key that is pressed."}));
    registry.add(ByteOutput::declare());
}

} // namespace cordage::objects
