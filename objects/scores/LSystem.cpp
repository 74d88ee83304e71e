#include "core/engine/Engine.h"
#include "core/engine/canvas/Canvas.h"
#include "core/message/AtomBuffer.h"
#include "core/message/Text.h"
#include "core/patch/TextFile.h"
#include "objects/instruments/Limits.h"
#include "objects/scores/Grammar.h"
#include "objects/scores/Scores.h"
#include "objects/time/Postponed.h"

#include <fmt/format.h>
#include <utility>

namespace cordage::objects {
namespace {

class LSystem : public Object {
public:
    explicit LSystem(const Setup& setup) : Object(setup), loops_(setup.flag("-loop").has_value()) {
        if (!setup.symbol(0).empty())
            read(setup.symbol(0));
    }

    static Class declare() {
        using Self = LSystem;
        return Declare<Self>("lsystem", "Grows a string of events by rewriting rules, and plays it as notes.")
            .addition()
            .flag("-loop", "Starts with looping on.")
            .argument("file", Arg::Symbol, "A file to read.")
            .inlet("control", "An event is a name with parameters, as in note:60:1. Parameters may be formulas.")
            .on<&Self::start>("bang", "Grows the string and plays it from the beginning.")
            .on("float", "1 plays and 0 stops.", [](Self& self, double on) { on != 0 ? self.start() : self.stop(); })
            .on<&Self::stop>("stop", "Stops, and ends the notes.")
            .on<&Self::define>("axiom events", "Sets the string that growth begins with.")
            .on<&Self::define>("rule pattern if condition -> events",
                               "Adds a rule; the first that fits is used. In the pattern, a number must be equal and a "
                               "name captures the parameter. `&` in the result repeats what matched.")
            .on<&Self::define>("regex pattern if condition -> events",
                               "The same with a regular expression for each event. It captures p1 to p4.")
            .on<&Self::define>("generations count",
                               "How often the rules are applied, up to 32; 3 at first. Growth stops "
                               "before the string would pass 65,536 events.")
            .on<&Self::define>("set name value", "Sets a variable for formulas and conditions. Until then it is 0.")
            .on<&Self::define>("tempo bpm", "Sets the beats in a minute; 120 at first.")
            .on<&Self::define>("transpose semitones", "Is added to every pitch.")
            .on<&Self::define>("volume factor", "Multiplies every velocity.")
            .on<&Self::define>("seed number", "Restarts the numbers that random() gives.")
            .on<&Self::define>("loop on", "With 1, the string is grown again and played whenever it ends.")
            .on("clear", "Forgets the axiom and the rules.", [](Self& self) { self.grammar_.clear(); })
            .on<&Self::read>("read file", "Replaces the axiom and rules from a file that has one message on each line.")
            .on<&Self::dump>("dump", "Grows the string, and sends `string` and its events from the middle outlet.")
            .outlet("notes", "Pitch, velocity and channel, from note:PITCH:BEATS:VELOCITY. Velocity 0 ends a note.")
            .outlet("events", "Each event that has no meaning of its own, as a message.")
            .outlet("end", "A bang at the end of each pass.");
    }

private:
    /// What events change for those after them, and brackets put back.
    struct Manner {
        double transposition = 0, stretch = 1, gain = 1, channel = 1;
    };
    struct Note {
        double pitch = 0, channel = 1;
    };

    /// Returns false if there is no such message. Throws std::runtime_error.
    bool obey(const Message& message) {
        const Symbol what = message.selector;
        const AtomSpan words = message.arguments;
        const auto number = [&](std::size_t index = 0) {
            if (index >= words.size() || !words[index].isNumber())
                throw std::runtime_error(fmt::format("'{}' needs a number", what.text()));
            return words[index].number();
        };
        if (what == set_)
            grammar_.setVariable(atomAt(words, 0).symbol(), number(1));
        else if (what == tempoEvent_)
            tempo_ = number();
        else if (what == transpose_)
            transposition_ = number();
        else if (what == "volume")
            volume_ = number();
        else if (what == "axiom")
            grammar_.setAxiom(words);
        else if (what == "rule" || what == "regex")
            grammar_.addRule(words, what == "regex");
        else if (what == "generations")
            generations_ = std::clamp(toInt(number()), 0, Grammar::mostGenerations);
        else if (what == "seed")
            grammar_.seed(toInt(number()));
        else if (what == "loop")
            loops_ = number() != 0;
        else
            return false;
        return true;
    }

    void define(const Message& message) {
        try {
            obey(message);
        } catch (const std::runtime_error& failure) {
            error("{}", failure.what());
        }
    }

    void read(Symbol name) {
        const Scope& scope = canvas().scope();
        std::string text;
        try {
            text = readTextFile(scope.findFile(name.text()).value_or(scope.resolve(name.text())));
        } catch (const std::runtime_error& failure) {
            return error("{}", failure.what());
        }
        const Grammar before = grammar_;
        grammar_.clear();
        std::size_t number = 1;
        try {
            for (std::size_t at = 0; at < text.size(); ++number) {
                const std::string_view line = std::string_view(text).substr(at, text.find('\n', at) - at);
                at += line.size() + 1;
                const Atoms words = wordsOf(line.substr(0, line.find('#')));
                if (!words.empty() && !obey(Message::from(words)))
                    throw std::runtime_error(fmt::format("a line cannot begin with '{}'", plainText(words[0])));
            }
        } catch (const std::runtime_error& failure) {
            grammar_ = before;
            error("{}: line {}: {}", name.text(), number, failure.what());
        }
    }

    /// Only white space divides them, so that a formula may have commas. A line may end in a semicolon, as in [text].
    static Atoms wordsOf(std::string_view line) {
        Atoms words;
        constexpr std::string_view gaps = " \t;";
        for (std::size_t at = 0; (at = line.find_first_not_of(gaps, at)) != std::string_view::npos;) {
            const std::string_view word = line.substr(at, line.find_first_of(gaps, at) - at);
            const auto number = parseNumber(word);
            words.push_back(number ? Atom(*number) : Atom(Symbol(word)));
            at += word.size();
        }
        return words;
    }

    Grammar::Growth grow() {
        Grammar::Growth growth = grammar_.grow(generations_);
        const bool isStunted = growth.generations < generations_;
        if (!std::exchange(wasStunted_, isStunted) && isStunted)
            warn("growth stopped after generation {} of {}, at the limit of {} events or of the work allowed",
                 growth.generations, generations_, Grammar::mostEvents);
        return growth;
    }

    void dump() {
        Atoms words;
        const Grammar::Growth growth = grow();
        for (const Grammar::Event& event : growth.events)
            words.emplace_back(Symbol(grammar_.textOf(event)));
        outlet(1).send(Message{Symbol("string"), words});
    }

    void start() {
        growth_ = grow();
        next_ = 0;
        manner_ = {};
        saved_.clear();
        passStart_ = engine().scheduler().now();
        clock_.setAfter(0);
    }

    void stop() {
        clock_.unset();
        endings_.flush();
    }

    /// The clock is set before anything is sent, since that may come back as a command.
    void step() {
        if (next_ >= growth_.events.size()) {
            const bool tookTime = engine().scheduler().millisecondsSince(passStart_) >= 1;
            if (loops_ && tookTime)
                start();
            else if (loops_)
                error("the string takes no time, so it cannot loop");
            return outlet(2).bang();
        }
        const Grammar::Event event = growth_.events[next_++];
        AtomBuffer values;
        for (const Grammar::Parameter& parameter : std::span(event.parameters).first(event.count))
            values.append(grammar_.valueOf(parameter));
        const auto value = [&](std::size_t index, double usual) {
            return index < event.count ? values[index].number() : usual;
        };
        const auto milliseconds = [&](double beats) {
            return heldTo(beats * manner_.stretch * 60'000 / heldTo(tempo_, 0.01, 60'000), 0, 1e12);
        };
        if (event.name == note_ || event.name == with_) {
            const double length = milliseconds(value(1, 1));
            const double velocity = heldTo(value(2, 100) * manner_.gain * volume_, 0, 127);
            const Note note{value(0, 60) + manner_.transposition + transposition_, manner_.channel};
            if (velocity > 0)
                endings_.add(length) = note;
            clock_.setAfter(event.name == note_ ? length : 0);
            if (velocity > 0)
                sendNote(note, velocity);
            return;
        }
        clock_.setAfter(event.name == rest_ ? milliseconds(value(0, 1)) : 0);
        if (event.name != rest_ && !changeManner(event.name, values))
            outlet(1).send(Message{event.name, values});
    }

    bool changeManner(Symbol name, AtomSpan values) {
        const auto value = [&](double usual) { return values.empty() ? usual : values[0].number(); };
        if (name == transpose_)
            manner_.transposition += value(0);
        else if (name == stretch_)
            manner_.stretch *= value(1);
        else if (name == gain_)
            manner_.gain *= value(1);
        else if (name == channel_)
            manner_.channel = value(1);
        else if (name == tempoEvent_)
            tempo_ = value(120);
        else if (name == save_)
            saved_.push_back(manner_);
        else if (name != restore_)
            return false;
        if (name == restore_ && !saved_.empty()) {
            manner_ = saved_.back();
            saved_.pop_back();
        }
        return true;
    }

    void sendNote(Note note, double velocity) {
        outlet(0).sendList(std::array<Atom, 3>{note.pitch, velocity, note.channel});
    }

    Grammar grammar_;
    int generations_ = 3;
    double tempo_ = 120, transposition_ = 0, volume_ = 1;
    bool loops_;
    bool wasStunted_ = false;

    Grammar::Growth growth_;
    std::size_t next_ = 0;
    Manner manner_;
    std::vector<Manner> saved_;
    Time passStart_ = 0;
    Postponed<Note> endings_{*this, [this](const Note& note) { sendNote(note, 0); }};
    Clock clock_{*this, [this] { step(); }};
    Symbol note_{"note"}, with_{"with"}, rest_{"rest"}, transpose_{"transpose"}, stretch_{"stretch"}, gain_{"gain"};
    Symbol channel_{"channel"}, tempoEvent_{"tempo"}, save_{"["}, restore_{"]"}, set_{"set"};
};

} // namespace

void addLSystem(Registry& registry) {
    registry.add(LSystem::declare());
}

} // namespace cordage::objects
