#include "core/engine/object/Declare.h"
#include "core/engine/object/Registry.h"
#include "core/message/AtomBuffer.h"
#include "objects/Families.h"
#include "objects/time/Postponed.h"

#include <algorithm>

namespace cordage::objects {
namespace {

class MakeNote : public Object {
public:
    explicit MakeNote(const Setup& setup) : Object(setup), velocity_(setup.number(0)), duration_(setup.number(1)) {}

    static Class declare() {
        return Declare<MakeNote>("makenote", "Starts a note, and ends it after a time.")
            .argument("velocity", Arg::Number, "The first velocity.")
            .argument("duration", Arg::Number, "The first duration, in milliseconds.")
            .inlet("pitch", "The note to play.")
            .on<&MakeNote::play>("float", "Starts a note, unless the velocity is 0.")
            .on("stop", "Ends every note now.", [](MakeNote& self) { self.endings_.flush(); })
            .on("clear", "Forgets the notes without ending them.", [](MakeNote& self) { self.endings_.clear(); })
            .numberInlet<&MakeNote::velocity_>("velocity", "The velocity of the next notes.")
            .numberInlet<&MakeNote::duration_>("duration", "How many milliseconds the next notes last.")
            .outlet("pitch", "The pitch, at the start and at the end.")
            .outlet("velocity", "The velocity at the start, and 0 at the end.");
    }

private:
    void play(double pitch) {
        if (velocity_ == 0)
            return;
        sendNote(pitch, velocity_);
        endings_.add(duration_) = pitch;
    }
    void sendNote(double pitch, double velocity) {
        outlet(1).send(velocity);
        outlet(0).send(pitch);
    }

    double velocity_;
    double duration_;
    Postponed<double> endings_{*this, [this](double pitch) { sendNote(pitch, 0); }};
};

class StripNote : public Object {
public:
    using Object::Object;

    static Class declare() {
        return Declare<StripNote>("stripnote", "Passes the starts of notes and drops their ends.")
            .inlet("pitch", "The note's pitch.")
            .on<&StripNote::take>("float", "Passes with the velocity, unless that is 0.")
            .numberInlet<&StripNote::velocity_>("velocity", "The note's velocity.")
            .outlet("pitch", "The pitch of a note that starts.")
            .outlet("velocity", "Its velocity.");
    }

private:
    void take(double pitch) {
        if (velocity_ == 0)
            return;
        outlet(1).send(velocity_);
        outlet(0).send(pitch);
    }

    double velocity_ = 0;
};

class Bag : public Object {
public:
    using Object::Object;

    static Class declare() {
        return Declare<Bag>("bag", "Keeps a collection of numbers, such as the keys that are held down.")
            .inlet("number", "The number to put in or take out.")
            .on<&Bag::take>("float", "Goes in, or its oldest copy comes out, as the right inlet says.")
            .on("bang", "Sends every number, the oldest first.", [](Bag& self) { self.sendAll(false); })
            .on("flush", "Sends every number and empties the bag.", [](Bag& self) { self.sendAll(true); })
            .on("clear", "Empties the bag.", [](Bag& self) { self.numbers_.clear(); })
            .on("count", "Sends how many numbers there are.",
                [](Bag& self) { self.outlet().send(static_cast<double>(self.numbers_.size())); })
            .on("unique on", "With 1, a number that is there already is not put in again.",
                [](Bag& self, double on) { self.unique_ = on != 0; })
            .numberInlet<&Bag::adding_>("add", "0 takes numbers out, and any other value puts them in.")
            .outlet("out", "The numbers.");
    }

private:
    void take(Atom number) {
        const auto found = adding_ == 0 || unique_ ? std::ranges::find(numbers_, number) : numbers_.end();
        if (adding_ != 0 && found == numbers_.end())
            numbers_.push_back(number);
        else if (adding_ == 0 && found != numbers_.end())
            numbers_.erase(found);
    }

    void sendAll(bool emptying) {
        const AtomBuffer numbers(numbers_);
        if (emptying)
            numbers_.clear();
        for (const Atom& number : numbers.span())
            outlet().send(number.number());
    }

    Atoms numbers_;
    double adding_ = 0;
    bool unique_ = false;
};

class Poly : public Object {
public:
    explicit Poly(const Setup& setup) : Object(setup), steals_(setup.number(1) != 0) { resize(toInt(setup.number(0))); }

    static Class declare() {
        return Declare<Poly>("poly", "Gives each note one of a number of voices.")
            .argument("voices", Arg::Number, "How many voices there are.")
            .argument("steal", Arg::Number, "If not 0, a note that finds no free voice ends the oldest one.")
            .inlet("pitch", "The note's pitch.")
            .on<&Poly::take>("float", "Starts a note if the velocity is positive, and otherwise ends it.")
            .on("stop", "Ends every note.", [](Poly& self) { self.releaseFrom(0); })
            .on("clear", "Forgets the notes without ending them.",
                [](Poly& self) { std::ranges::fill(self.voices_, Voice()); })
            .on<&Poly::resize>("resize voices", "Changes the number of voices, ending the notes of those that go.")
            .on("steal on", "Turns stealing on or off.", [](Poly& self, double on) { self.steals_ = on != 0; })
            .numberInlet<&Poly::velocity_>("velocity", "The note's velocity.")
            .outlet("voice", "The voice, counted from 1.")
            .outlet("pitch", "The note's pitch.")
            .outlet("velocity", "Its velocity, or 0 when it ends.");
    }

private:
    static constexpr int maxVoices = 1 << 16;

    struct Voice {
        double pitch = 0;
        std::uint64_t lastEvent = 0;
        bool sounding = false;
    };

    template <class Fits> std::optional<std::size_t> oldest(Fits fits) const {
        std::optional<std::size_t> best;
        for (std::size_t index = 0; index < voices_.size(); ++index)
            if (fits(voices_[index]) && (!best || voices_[index].lastEvent < voices_[*best].lastEvent))
                best = index;
        return best;
    }

    void take(double pitch) {
        if (!(velocity_ > 0)) {
            if (const auto held = oldest([&](const Voice& voice) { return voice.sounding && voice.pitch == pitch; }))
                play(*held, pitch, 0);
            return;
        }
        const double velocity = velocity_;
        auto chosen = oldest([](const Voice& voice) { return !voice.sounding; });
        if (!chosen && steals_) {
            chosen = oldest([](const Voice& /*any*/) { return true; });
            play(*chosen, voices_[*chosen].pitch, 0);
        }
        if (chosen && *chosen < voices_.size()) // ending a note may have led to a resize
            play(*chosen, pitch, velocity);
    }

    void play(std::size_t voice, double pitch, double velocity) {
        voices_[voice] = {pitch, ++events_, velocity > 0};
        outlet(2).send(velocity);
        outlet(1).send(pitch);
        outlet(0).send(static_cast<double>(voice + 1));
    }

    void releaseFrom(std::size_t first) {
        for (std::size_t voice = first; voice < voices_.size(); ++voice)
            if (voices_[voice].sounding)
                play(voice, voices_[voice].pitch, 0);
    }

    void resize(int wanted) {
        const auto count = static_cast<std::size_t>(std::clamp(wanted, 1, maxVoices));
        releaseFrom(count);
        voices_.resize(count);
    }

    std::vector<Voice> voices_;
    std::uint64_t events_ = 0;
    double velocity_ = 0;
    bool steals_;
};

} // namespace

void addNotes(Registry& registry) {
    registry.beginFamily("notes");
    registry.add(MakeNote::declare());
    registry.add(StripNote::declare());
    registry.add(Bag::declare());
    registry.add(Poly::declare());
}

} // namespace cordage::objects
