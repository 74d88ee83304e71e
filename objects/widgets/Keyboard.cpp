#include "objects/widgets/Widget.h"

#include <array>
#include <bitset>

namespace cordage::objects {
namespace {

class PianoKeys : public Widget {
public:
    using Widget::Widget;

    static Class declare() {
        return withSend(Declare<PianoKeys>("keyboard", "Piano keys that output a pitch and a velocity.")
                            .addition()
                            .boxType(box_type::keyboard)
                            .outlet("note", "A list of pitch and velocity. Velocity 0 ends the note.")
                            .inlet("note", "Notes to show and pass on, and changes of looks.")
                            .on<&PianoKeys::pass>("list pitch velocity", "Shows the note and outputs it.")
                            .on<&PianoKeys::show>("set pitch velocity", "Shows the note without output.")
                            .on<&PianoKeys::flush>("flush", "Ends every note that is held, lowest first.")
                            .on<&PianoKeys::setKeys>("range lowest octaves", "Sets which keys are shown.")
                            .on<&PianoKeys::setSize>("size key-width height", "Sets the size of a white key in pixels.")
                            .on<&PianoKeys::setLatch>("latch on", "Any number but 0 makes clicked keys stay down."));
    }

    void gesture(const Message& message) override {
        if (message.arguments.size() == 2)
            play(message.arguments[0].number(), message.arguments[1].number());
    }

private:
    static constexpr std::size_t pitches = 128;

    void describe(Properties& view) const override {
        Property::List keys;
        for (std::size_t pitch = 0; pitch < pitches; ++pitch)
            if (down_[pitch])
                keys.emplace_back(static_cast<double>(pitch));
        view.set("keys", std::move(keys));
    }

    void show(double pitch, double velocity) {
        if (pitch >= 0 && pitch < pitches)
            down_[static_cast<std::size_t>(pitch)] = velocity > 0;
        viewChanged();
    }

    void play(double pitch, double velocity) {
        show(pitch, velocity);
        emit({selectors::list, std::array<Atom, 2>{pitch, velocity}});
    }

    void pass(AtomSpan note) {
        if (note.size() < 2 || !note[0].isNumber() || !note[1].isNumber())
            error("a note needs a pitch and a velocity");
        else if (feedsItself())
            show(note[0].number(), note[1].number());
        else
            play(note[0].number(), note[1].number());
    }

    void flush() {
        for (std::size_t pitch = 0; pitch < pitches; ++pitch)
            if (down_[pitch])
                play(static_cast<double>(pitch), 0);
    }

    void setKeys(double lowest, double octaves) { change({{"lowest", lowest}, {"octaves", octaves}}); }
    void setSize(double keyWidth, double height) { change({{"keyWidth", keyWidth}, {"height", height}}); }
    void setLatch(double on) { change({{"latch", on != 0}}); }

    std::bitset<pitches> down_;
};

} // namespace

void addKeyboard(Registry& registry) {
    registry.add(PianoKeys::declare());
}

} // namespace cordage::objects
