#include "core/engine/object/Name.h"
#include "objects/midi/Midi.h"

#include <cmath>

namespace cordage::objects {
namespace {

/// Hands out the fields of the lists that MidiService sends to `#NAME`. An argument picks one value of a field, which
/// then has no outlet.
class MidiInput : public Object {
public:
    /// For each outlet: its field in the list, and the argument that can take its place.
    struct Field {
        std::size_t index = 0;
        std::optional<std::size_t> argument{};
        /// The argument's lowest value that picks one; under it, all pass.
        double lowest = 1;
        /// Added on the way out.
        double offset = 0;
    };

    MidiInput(const Setup& setup, const std::vector<Field>& fields)
        : Object(setup), subscription_(*this, Symbol("#" + std::string(setup.declaration.name))) {
        std::vector<std::size_t> outlets;
        for (std::size_t position = 0; position < fields.size(); ++position) {
            const auto& [index, argument, lowest, offset] = fields[position];
            if (argument && setup.number(*argument, -1) >= lowest) {
                picks_.push_back({index, std::trunc(setup.number(*argument))});
            } else {
                shown_.push_back(fields[position]);
                outlets.push_back(position);
            }
        }
        layOutlets(outlets);
    }

    void receiveByName(const Message& message) override {
        for (const auto& [index, value] : picks_)
            if (atomAt(message.arguments, index).number() != value)
                return;
        for (std::size_t position = shown_.size(); position-- > 0;)
            outlet(position).send(atomAt(message.arguments, shown_[position].index).number() + shown_[position].offset);
    }

private:
    struct Pick {
        std::size_t index;
        double value;
    };

    Subscription subscription_;
    std::vector<Pick> picks_;
    std::vector<Field> shown_;
};

struct MidiOutletText {
    std::string_view name;
    std::string_view description;
};

Class channelInput(std::string_view name, std::string_view description, const std::vector<MidiInput::Field>& fields,
                   std::initializer_list<MidiOutletText> values) {
    Declare<MidiInput> input(name, description, fields);
    if (name == "ctlin")
        input.argument("controller", Arg::Number, "Only this controller, which then has no outlet. -1 takes all.");
    input.argument("channel", Arg::Number, "Only this channel, which then has no outlet. 0 takes all.");
    for (const MidiOutletText& value : values)
        input.outlet(value.name, value.description);
    return input.outlet("channel", "1 to 16 on the first port, 17 to 32 on the second, and so on.");
}

Class byteInput(std::string_view name, std::string_view description, const std::vector<MidiInput::Field>& fields) {
    return Declare<MidiInput>(name, description, fields)
        .outlet("byte", "Each byte, from 0 to 255.")
        .outlet("port", "The port that it came from, counted from 1.");
}

} // namespace

void addMidiInputs(Registry& registry) {
    registry.add(channelInput("notein", "Receives MIDI notes.", {{0}, {1}, {2, 0}},
                              {{"pitch", "From 0 to 127; 60 is middle C."}, {"velocity", "0 ends the note."}}));
    registry.add(channelInput("ctlin", "Receives MIDI controllers.", {{1}, {0, 0, 0}, {2, 1}},
                              {{"value", "From 0 to 127."}, {"controller", "The controller's number."}}));
    registry.add(
        channelInput("pgmin", "Receives MIDI program changes.", {{0}, {1, 0}}, {{"program", "From 1 to 128."}}));
    registry.add(channelInput("bendin", "Receives MIDI pitch bend.", {{0}, {1, 0}},
                              {{"bend", "From 0 to 16383, with 8192 at rest."}}));
    registry.add(channelInput("touchin", "Receives a MIDI channel's aftertouch.", {{0}, {1, 0}},
                              {{"pressure", "From 0 to 127."}}));
    registry.add(channelInput("polytouchin", "Receives the MIDI aftertouch of single keys.", {{1}, {0}, {2, 0}},
                              {{"pressure", "From 0 to 127."}, {"pitch", "The key that is pressed."}}));
    registry.add(
        byteInput("midiin", "Receives every MIDI byte but the real-time ones.", {{0}, {.index = 1, .offset = 1}}));
    registry.add(byteInput("sysexin", "Receives the bytes of MIDI system-exclusive messages, from 240 to 247.",
                           {{0}, {.index = 1, .offset = 1}}));
    registry.add(
        byteInput("midirealtimein", "Receives MIDI real-time bytes: clock, start, stop and the like.", {{1}, {0}}));
}

} // namespace cordage::objects
