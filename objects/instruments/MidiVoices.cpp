#include "core/io/midi/MidiStream.h"
#include "objects/instruments/Instruments.h"
#include "objects/instruments/Limits.h"

#include <bitset>
#include <cmath>
#include <numbers>
#include <tuple>

namespace cordage::objects {
namespace {

/// Shares a number of voices among 16 MIDI channels. Their number is fixed, so messages may safely come back in.
class MidiVoices : public Object {
public:
    explicit MidiVoices(const Setup& setup)
        : Object(setup), voices_(static_cast<std::size_t>(countArgument(setup.number(0), 16, mostVoices, "voices"))) {}

    static Class declare() {
        return Declare<MidiVoices>("midivoices",
                                   "Turns MIDI into messages for the voices of a synthesizer with 16 parts.")
            .addition()
            .argument("voices", Arg::Number, "The most notes that may sound at once, up to 256; 16 if not given.")
            .inlet("midi", "What to play.")
            .on<&MidiVoices::takeByte>("float", "A byte of MIDI, as from [midiin] or [midifile].")
            .on<&MidiVoices::takeList>("list pitch velocity channel", "A note, whose pitch may have a fraction.")
            .on<&MidiVoices::stop>("stop channel", "Fades out the notes of one channel, or with no number all.")
            .on<&MidiVoices::forget>("forget channel",
                                     "Frees a channel's voices, as when its instrument has been replaced.")
            .inlet("done", "Tells which voices are free again.")
            .on<&MidiVoices::finish>("list channel voice", "This voice has fallen silent.")
            .outlet("voices",
                    "A channel, then a voice from 0 with `pitch P` or `gate G`, or `all` with `control N V`, "
                    "`pressure V` or `program N`. G and V run from 0 to 1, and a gate of -1 steals the voice.")
            .outlet("parts", "A channel, then `active 1` or `active 0` as it begins and ceases to sound, or "
                             "`gain LEFT RIGHT MS` from its volume, expression and pan.");
    }

private:
    static constexpr int mostVoices = 256;
    static constexpr int channelCount = 16;
    static constexpr int noParameter = 0x3FFF;

    /// In the order in which voices are taken.
    enum class State { Free, Released, Sustained, Held };
    struct Voice {
        State state = State::Free;
        int channel = 1;
        double pitch = 0;
        std::uint64_t changed = 0;
    };
    struct Part {
        double bend = 0, bendRange = 2;
        int volume = 100, expression = 127, pan = 64, parameter = noParameter;
        bool pedal = false;
        /// This includes stolen voices that are still fading.
        std::bitset<mostVoices> sounding{};
    };

    Part& part(int channel) { return parts_[static_cast<std::size_t>(channel - 1)]; }
    std::size_t numberOf(const Voice& voice) const { return static_cast<std::size_t>(&voice - voices_.data()); }
    void send(std::size_t index, std::initializer_list<Atom> atoms) {
        outlet(index).sendList({atoms.begin(), atoms.size()});
    }
    void sendPitch(const Voice& voice) {
        const Part& own = part(voice.channel);
        send(0, {voice.channel, numberOf(voice), pitch_, voice.pitch + own.bend * own.bendRange});
    }

    void takeByte(int byte) {
        const auto message = byte >= 0 && byte < 256 ? parser_.feed(static_cast<std::uint8_t>(byte)) : std::nullopt;
        if (!message)
            return;
        const int channel = (message->data[0] & 0x0F) + 1;
        const int first = message->data[1];
        const int second = message->data[2];
        switch (message->data[0] & 0xF0) {
        case midi_status::noteOn: return note(channel, first, second);
        case midi_status::noteOff: return note(channel, first, 0);
        case midi_status::control: return control(channel, first, second);
        case midi_status::program: return send(0, {channel, all_, program_, first + 1});
        case midi_status::channelPressure: return send(0, {channel, all_, pressure_, first / 127.0});
        case midi_status::bend: return bend(channel, ((second << 7 | first) - 8192) / 8192.0);
        default: return;
        }
    }

    void takeList(double pitch, double velocity, int channel) {
        note((std::max(channel, 1) - 1) % channelCount + 1, heldTo(pitch, -1500, 1500), heldTo(velocity, 0, 127));
    }

    void note(int channel, double pitch, double velocity) {
        if (velocity > 0)
            return start(channel, pitch, velocity);
        Voice* oldest = nullptr;
        for (Voice& voice : voices_)
            if (voice.state == State::Held && voice.channel == channel && voice.pitch == pitch &&
                (oldest == nullptr || voice.changed < oldest->changed))
                oldest = &voice;
        if (oldest != nullptr)
            lift(*oldest);
    }

    void start(int channel, double pitch, double velocity) {
        // A key that is struck again takes its own voice back, as on a piano.
        Voice& voice = *std::ranges::min_element(voices_, {}, [&](const Voice& each) {
            const bool rings = each.state == State::Released || each.state == State::Sustained;
            return std::tuple(!(rings && each.channel == channel && each.pitch == pitch), each.state, each.changed);
        });
        const Voice before = voice;
        voice = {State::Held, channel, pitch, ++changes_};
        const bool wakes = part(channel).sounding.none();
        part(channel).sounding.set(numberOf(voice));
        if (before.state != State::Free && before.channel != channel)
            send(0, {before.channel, numberOf(voice), gate_, -1});
        if (wakes) {
            send(1, {channel, active_, 1});
            sendGain(channel, 0);
        }
        sendPitch(voice);
        send(0, {channel, numberOf(voice), gate_, velocity / 127});
    }

    void lift(Voice& voice) {
        if (part(voice.channel).pedal)
            voice.state = State::Sustained;
        else
            release(voice, 0);
    }

    void release(Voice& voice, double gate) {
        voice.state = State::Released;
        voice.changed = ++changes_;
        send(0, {voice.channel, numberOf(voice), gate_, gate});
    }

    void finish(int channel, int number) {
        if (channel < 1 || channel > channelCount || number < 0 || number >= std::ssize(voices_))
            return error("there is no voice {} in channel {}", number, channel);
        Voice& voice = voices_[static_cast<std::size_t>(number)];
        if (voice.channel == channel)
            voice.state = State::Free;
        if (part(channel).sounding.reset(numberOf(voice)).none())
            send(1, {channel, active_, 0});
    }

    void forget(int channel) {
        for (std::size_t number = 0; channel >= 1 && channel <= channelCount && number < voices_.size(); ++number)
            if (part(channel).sounding[number])
                finish(channel, static_cast<int>(number));
    }

    void stop(int channel) {
        for (Voice& voice : voices_)
            if (voice.state != State::Free && (channel == 0 || voice.channel == channel))
                release(voice, -1);
    }

    void bend(int channel, double amount) {
        part(channel).bend = amount;
        for (const Voice& voice : voices_)
            if (voice.state != State::Free && voice.channel == channel)
                sendPitch(voice);
    }

    void setPedal(int channel, bool down) {
        part(channel).pedal = down;
        for (Voice& voice : voices_)
            if (voice.state == State::Sustained && voice.channel == channel)
                lift(voice);
    }

    /// General MIDI's laws: volume and expression are squared, and pan keeps the power, with 64 in the middle.
    void sendGain(int channel, double milliseconds) {
        const Part& own = part(channel);
        const double level = std::pow(own.volume * own.expression / (127.0 * 127), 2);
        const double angle = std::max(own.pan - 1, 0) / 126.0 * std::numbers::pi / 2;
        send(1,
             {channel, gain_, level * std::sin(std::numbers::pi / 2 - angle), level * std::sin(angle), milliseconds});
    }

    void control(int channel, int controller, int value) {
        enum { Data = 6, Volume = 7, Pan = 10, Expression = 11, FineData = 38, Pedal = 64 };
        enum { OtherLow = 98, OtherHigh, ParameterLow, ParameterHigh, SoundOff = 120, Reset, NotesOff = 123 };
        constexpr int bendRangeParameter = 0;
        Part& own = part(channel);
        switch (controller) {
        case Volume: own.volume = value; break;
        case Pan: own.pan = value; break;
        case Expression: own.expression = value; break;
        case Pedal: setPedal(channel, value >= 64); break;
        case ParameterLow: own.parameter = (own.parameter & ~0x7F) | value; break;
        case ParameterHigh: own.parameter = (own.parameter & 0x7F) | value << 7; break;
        case OtherLow:
        case OtherHigh: own.parameter = noParameter; break;
        case Data:
        case FineData:
            if (own.parameter == bendRangeParameter)
                own.bendRange = controller == Data ? value : std::floor(own.bendRange) + value / 100.0;
            break;
        case SoundOff: stop(channel); break;
        case Reset:
            own.expression = 127;
            own.parameter = noParameter;
            setPedal(channel, false);
            bend(channel, 0);
            break;
        case NotesOff:
            for (Voice& voice : voices_)
                if (voice.state == State::Held && voice.channel == channel)
                    lift(voice);
            break;
        default: break;
        }
        if (controller == Volume || controller == Pan || controller == Expression || controller == Reset)
            sendGain(channel, 10);
        send(0, {channel, all_, control_, controller, value / 127.0});
    }

    std::vector<Voice> voices_;
    std::array<Part, channelCount> parts_{};
    std::uint64_t changes_ = 0;
    MidiParser parser_;
    Symbol all_{"all"}, pitch_{"pitch"}, gate_{"gate"}, control_{"control"}, pressure_{"pressure"};
    Symbol program_{"program"}, active_{"active"}, gain_{"gain"};
};

} // namespace

void addMidiVoices(Registry& registry) {
    registry.add(MidiVoices::declare());
}

} // namespace cordage::objects
