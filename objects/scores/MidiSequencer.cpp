#include "core/engine/Engine.h"
#include "core/engine/canvas/Canvas.h"
#include "core/io/midi/MidiScore.h"
#include "core/io/midi/MidiStream.h"
#include "objects/instruments/Limits.h"
#include "objects/scores/Scores.h"
#include "objects/text/AtomFile.h"

#include <bitset>
#include <utility>

namespace cordage::objects {
namespace {

constexpr std::uint8_t sustainPedal = 64;

bool isChannelMessage(std::span<const std::uint8_t> bytes) {
    return isMidiStatus(bytes[0]) && bytes[0] < midi_status::sysex && bytes.size() == 1 + midiDataLength(bytes[0]) &&
           std::ranges::none_of(bytes.subspan(1), isMidiStatus);
}

/// The programs, controllers, bends and pressures that are in force after these events, in the order they were set.
std::vector<MidiFileEvent> settingsAfter(std::span<const MidiFileEvent> events) {
    std::vector<MidiFileEvent> settings;
    std::bitset<1 << 15> seen;
    for (auto event = events.rbegin(); event != events.rend(); ++event) {
        const std::vector<std::uint8_t>& bytes = event->bytes;
        if (!isChannelMessage(bytes) || bytes[0] < midi_status::control)
            continue;
        const std::size_t controller = bytes[0] < midi_status::program ? bytes[1] : 0;
        // Parameter numbers and data entry mean something only as a series.
        const bool isSeries = controller == 6 || controller == 38 || (controller >= 96 && controller <= 101);
        const std::size_t key = std::size_t{bytes[0]} << 7 | controller;
        if (isSeries || !seen[key])
            settings.push_back(*event);
        seen[key] = true;
    }
    std::ranges::reverse(settings);
    return settings;
}

/// Whatever it sends may come back as a command. So each command sets its state first and sends last.
class MidiSequencer : public Object {
public:
    explicit MidiSequencer(const Setup& setup) : Object(setup), loops_(setup.flag("-loop").has_value()) {
        if (!setup.symbol(0).empty())
            read(setup.symbol(0));
    }

    static Class declare() {
        using Self = MidiSequencer;
        return Declare<Self>("midifile", "Plays, records and writes standard MIDI files.")
            .addition()
            .flag("-loop", "Starts with looping on.")
            .argument("file", Arg::Symbol, "A file to read.")
            .inlet("control", "What to do. Notes that are sounding end whenever playing stops or jumps.")
            .on("bang", "Plays from the beginning.", [](Self& self) { self.jump(0, true); })
            .on("float", "1 plays from the beginning and 0 stops.",
                [](Self& self, double on) { self.jump(0, on != 0); })
            .on<&Self::play>("play", "Plays on from the present place.")
            .on("pause", "Stops and keeps the place.", [](Self& self) { self.pause(); })
            .on("stop", "Stops playing or recording, and goes back to the beginning.",
                [](Self& self) { self.jump(0, false); })
            .on("seek milliseconds", "Jumps. Play from there begins with the programs and controllers then in force.",
                [](Self& self, double place) { self.jump(place, self.clock_.isSet()); })
            .on("loop on", "With 1, the end leads back to the beginning.",
                [](Self& self, double on) { self.loops_ = on != 0; })
            .on<&Self::setSpeed>("speed factor", "Multiplies every tempo, by 0.001 to 1000.")
            .on("position", "Sends `position MS` from the right outlet.",
                [](Self& self) { self.tell("position", self.place()); })
            .on<&Self::read>("read file", "Reads a file, and sends `length MS` from the right outlet.")
            .on<&Self::record>("record bpm", "Replaces the score with what the right inlet gets. The tempo, 120 if not "
                                             "given, says where the file's beats fall.")
            .on<&Self::write>("write file type", "Writes type 1, with a track for each channel, or type 0.")
            .inlet("record", "What to record.")
            .on<&Self::recordByte>("float", "A byte of MIDI, as from [midiin].")
            .on<&Self::recordNote>("list pitch velocity channel", "A note.")
            .outlet("bytes", "The MIDI bytes, for [midiout] or [multisynth~].")
            .outlet("notes", "Each note as pitch, velocity and channel. Velocity 0 ends it.")
            .outlet("info", "`tempo BPM` at each change, `end` at the end of each pass, and the answers to questions.");
    }

private:
    static constexpr std::size_t mostRecorded = 1 << 22;

    double place() const {
        const bool moves = clock_.isSet() || isRecording_;
        return startPlace_ +
               (moves ? engine().scheduler().millisecondsSince(startTime_) * (isRecording_ ? 1 : speed_) : 0);
    }

    void tell(std::string_view what, Atom value) { outlet(2).send(Message{Symbol(what), {&value, 1}}); }

    void halt() {
        startPlace_ = place();
        startTime_ = engine().scheduler().now();
        if (std::exchange(isRecording_, false))
            score_->milliseconds = startPlace_;
        clock_.unset();
    }

    void pause() {
        halt();
        endNotes();
    }

    void jump(double milliseconds, bool plays) {
        halt();
        startPlace_ = heldTo(milliseconds, 0, score_->milliseconds);
        const auto firstFromHere = [this](const auto& all, auto time) {
            return static_cast<std::size_t>(std::ranges::lower_bound(all, startPlace_, {}, time) - all.begin());
        };
        nextEvent_ = firstFromHere(score_->events, &MidiFileEvent::milliseconds);
        nextTempo_ = std::max<std::size_t>(firstFromHere(score_->tempos, &TempoChange::milliseconds), 1) - 1;
        if (plays)
            play();
        endNotes();
    }

    void play() {
        if (clock_.isSet() || isRecording_)
            return;
        startTime_ = engine().scheduler().now();
        chases_ = nextEvent_ > 0;
        schedule();
    }

    void setSpeed(double factor) {
        if (!isRecording_) {
            startPlace_ = place();
            startTime_ = engine().scheduler().now();
        }
        speed_ = heldTo(factor, 0.001, 1000);
        if (clock_.isSet())
            schedule();
    }

    bool tempoIsNext() const {
        return nextTempo_ < score_->tempos.size() &&
               (nextEvent_ >= score_->events.size() ||
                score_->tempos[nextTempo_].milliseconds <= score_->events[nextEvent_].milliseconds);
    }

    /// Every time is reckoned from the start, so no error builds up. A pass takes a millisecond at least.
    void schedule() {
        const double due = chases_                              ? startPlace_
                           : tempoIsNext()                      ? score_->tempos[nextTempo_].milliseconds
                           : nextEvent_ < score_->events.size() ? score_->events[nextEvent_].milliseconds
                                                                : std::max(score_->milliseconds, speed_);
        clock_.setAt(startTime_ + (due - startPlace_) / speed_ * timePerMillisecond);
    }

    void step() {
        const std::shared_ptr<const MidiScore> score = score_;
        if (std::exchange(chases_, false)) {
            schedule();
            for (const MidiFileEvent& event : settingsAfter(std::span(score->events).first(nextEvent_)))
                emit(event.bytes);
        } else if (tempoIsNext()) {
            const double bpm = 6e7 / score->tempos[nextTempo_++].microsecondsPerQuarter;
            schedule();
            tell("tempo", bpm);
        } else if (nextEvent_ < score->events.size()) {
            const MidiFileEvent& event = score->events[nextEvent_++];
            schedule();
            emit(event.bytes);
        } else {
            jump(0, loops_);
            outlet(2).send(Message{Symbol("end"), {}});
        }
    }

    void emit(std::span<const std::uint8_t> bytes) {
        const int kind = isChannelMessage(bytes) ? bytes[0] & 0xF0 : 0;
        const std::size_t channel = bytes[0] & 0x0FU;
        const bool isNote = kind == midi_status::noteOn || kind == midi_status::noteOff;
        const int velocity = kind == midi_status::noteOn ? bytes[2] : 0;
        if (isNote) {
            std::uint8_t& held = held_[channel << 7 | bytes[1]];
            if (velocity == 0 && held == 0)
                return; // it began before the place where play did
            held = static_cast<std::uint8_t>(velocity > 0 ? std::min(held + 1, 255) : held - 1);
        } else if (kind == midi_status::control && bytes[1] == sustainPedal) {
            pedals_[channel] = bytes[2] >= 64;
        }
        for (const std::uint8_t byte : bytes)
            outlet(0).send(byte);
        if (isNote)
            outlet(1).sendList(std::array<Atom, 3>{bytes[1], velocity, channel + 1});
    }

    void endNotes() {
        const auto send = [this](std::size_t status, std::size_t number) {
            emit(std::array<std::uint8_t, 3>{static_cast<std::uint8_t>(status), static_cast<std::uint8_t>(number), 0});
        };
        for (std::size_t key = 0; key < held_.size(); ++key)
            while (held_[key] > 0)
                send(midi_status::noteOff + (key >> 7), key & 0x7F);
        for (std::size_t channel = 0; channel < pedals_.size(); ++channel)
            if (pedals_[channel])
                send(midi_status::control + channel, sustainPedal);
    }

    void replaceScore(MidiScore score) {
        halt();
        score_ = std::make_shared<MidiScore>(std::move(score));
        startPlace_ = 0;
        nextEvent_ = nextTempo_ = 0;
    }

    void read(Symbol name) {
        try {
            const Scope& scope = canvas().scope();
            replaceScore(readMidiScore(scope.findFile(name.text()).value_or(scope.resolve(name.text()))));
        } catch (const std::runtime_error& failure) {
            return error("{}", failure.what());
        }
        for (const std::string& warning : score_->warnings)
            warn("{}", warning);
        endNotes();
        tell("length", score_->milliseconds);
    }

    void write(Symbol name, AtomSpan type) {
        if (name.empty() || (!type.empty() && type[0] != Atom(0) && type[0] != Atom(1)))
            return error("write needs a file's name, and perhaps the type 0 or 1");
        if (isRecording_)
            score_->milliseconds = place();
        try {
            writeFileFor(*this, name, encodeMidiFile(*score_, type.empty() || type[0] == Atom(1)));
        } catch (const std::runtime_error& failure) {
            error("{}", failure.what());
        }
    }

    void record(double bpm) {
        const auto tempo = static_cast<std::uint32_t>(std::lround(6e7 / (bpm == 0 ? 120 : heldTo(bpm, 4, 1000))));
        replaceScore({.events = {}, .tempos = {{0, tempo}}});
        isRecording_ = true;
        sysex_.clear();
        endNotes();
    }

    void recordByte(int number) {
        if (number < 0 || number >= midi_status::firstRealTime)
            return;
        const auto byte = static_cast<std::uint8_t>(number);
        if (isRecording_ && parser_.continuesSysex(byte) && sysex_.size() < mostRecorded) {
            if (byte == midi_status::sysex)
                sysex_.clear();
            sysex_.push_back(byte);
            if (byte == midi_status::endOfSysex && sysex_[0] == midi_status::sysex)
                keep(std::exchange(sysex_, {}));
        }
        if (const auto message = parser_.feed(byte); message && isChannelMessage(message->span()))
            keep(message->span());
    }

    void recordNote(double pitch, double velocity, int channel) {
        const auto data = [](double value) { return static_cast<std::uint8_t>(std::lround(heldTo(value, 0, 127))); };
        const auto status = static_cast<std::uint8_t>(midi_status::noteOn + (std::max(channel, 1) - 1) % 16);
        keep(std::array{status, data(pitch), data(velocity)});
    }

    void keep(std::span<const std::uint8_t> bytes) {
        if (!isRecording_)
            return;
        score_->events.push_back({place(), 0, {bytes.begin(), bytes.end()}});
        if (score_->events.size() == mostRecorded) {
            jump(0, false);
            error("recording has stopped at the limit of {} events", mostRecorded);
        }
    }

    std::shared_ptr<MidiScore> score_ = std::make_shared<MidiScore>();
    std::size_t nextEvent_ = 0, nextTempo_ = 0;
    double startPlace_ = 0;
    Time startTime_ = 0;
    double speed_ = 1;
    bool loops_;
    bool chases_ = false;
    std::array<std::uint8_t, std::size_t{16} * 128> held_{};
    std::bitset<16> pedals_;

    bool isRecording_ = false;
    MidiParser parser_;
    std::vector<std::uint8_t> sysex_;
    Clock clock_{*this, [this] { step(); }};
};

} // namespace

void addMidiSequencer(Registry& registry) {
    registry.add(MidiSequencer::declare());
}

} // namespace cordage::objects
