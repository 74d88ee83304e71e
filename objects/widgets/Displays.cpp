#include "objects/widgets/Widget.h"

#include <array>
#include <cmath>

namespace cordage::objects {
namespace {

class VuMeter : public Widget {
public:
    using Widget::Widget;

    static Class declare() {
        return withLooks(Declare<VuMeter>("vu", "A meter of level and peak in decibels.")
                             .boxType(box_type::vu)
                             .inlet("level", "The RMS level, where 0 dB is full scale.")
                             .on<&VuMeter::take>("float", "Shows the level and passes it on.")
                             .on<&VuMeter::repeat>("bang", "Outputs the peak and the level again.")
                             .on<&VuMeter::setSize>("size width height", "Sets the size in pixels.")
                             .on<&VuMeter::setScale>("scale on", "0 hides the decibel marks."))
            .inlet("peak", "The peak level, where 0 dB is full scale.")
            .on<&VuMeter::take>("float", "Shows the peak and passes it on.")
            .outlet("level", "The level, rounded to 0.01.")
            .outlet("peak", "The peak, rounded to 0.01.");
    }

private:
    static constexpr double silence = -101;

    void describe(Properties& view) const override {
        view.set("level", decibels_[0]);
        view.set("peak", decibels_[1]);
    }

    void take(Inlet inlet, double decibels) {
        // Pd rounds upward from -100 dB, so that lower values come out a hundredth high.
        decibels_[inlet.index] = (std::trunc(100 * decibels + 10000.5) - 10000) / 100;
        viewChanged();
        outlet(inlet.index).send(decibels_[inlet.index]);
    }

    void repeat() {
        outlet(1).send(decibels_[1]);
        outlet(0).send(decibels_[0]);
    }

    void setSize(AtomSpan size) {
        constexpr int segments = 40;
        change({{"thickness", atomAt(size, 0).number()}});
        if (size.size() > 1)
            change({{"length", toInt(size[1].number()) / segments * segments}});
    }

    void setScale(Atom on) { change({{"scale", on.isNumber() ? on.number() != 0 : !on.is("no_scale")}}); }

    std::array<double, 2> decibels_{silence, silence};
};

class Panel : public Widget {
public:
    using Widget::Widget;

    static Class declare() {
        return withSend(
            Declare<Panel>("cnv", "A coloured rectangle with a label, worked through its receive name.")
                .alias("my_canvas")
                .boxType(box_type::panel)
                .on<&Panel::setHandle>("size pixels", "Sets the side of the corner by which it is selected.")
                .on<&Panel::setSize>("vis_size width height", "Sets the size of the rectangle in pixels.")
                .on<&Panel::reportPosition>("get_pos", "Sends its x and y to the send name."));
    }

private:
    void setHandle(double pixels) { change({{"handle", pixels}}); }

    void setSize(AtomSpan size) {
        const double width = atomAt(size, 0).number();
        change({{"panelWidth", width}, {"panelHeight", size.size() > 1 ? size[1].number() : width}});
    }

    void reportPosition() {
        if (!feedsItself())
            sendByName({selectors::list, std::array<Atom, 2>{box().at.x, box().at.y}});
    }
};

} // namespace

void addDisplays(Registry& registry) {
    registry.add(VuMeter::declare());
    registry.add(Panel::declare());
}

} // namespace cordage::objects
