#include "objects/widgets/Widget.h"

#include <cmath>

namespace cordage::objects {
namespace {

/// A widget whose value the mouse moves through a range.
class Fader : public NumberWidget {
public:
    using NumberWidget::NumberWidget;

    template <class T> static Declare<T>& withRange(Declare<T>& declare) {
        return withPorts(declare)
            .template on<&Fader::output>("bang", "Outputs the value again.")
            .template on<&Fader::setLimits>("range min max", "Sets the values at the two ends.")
            .template on<&Fader::makeLinear>("lin", "Equal movements add equal amounts.")
            .template on<&Fader::makeLogarithmic>("log", "Equal movements multiply by equal factors.");
    }

protected:
    WidgetRange range() const { return WidgetRange::of(settings()); }
    virtual void rangeWasSet() {}

private:
    void setLimits(double min, double max) {
        change({{"min", min}, {"max", max}});
        keepRange();
    }
    void makeLinear() { change({{"log", false}}); }
    void makeLogarithmic() {
        change({{"log", true}});
        keepRange();
    }

    /// A limit that had to be moved off zero stays moved after `lin`.
    void keepRange() {
        const WidgetRange usable = range();
        change({{"min", usable.min}, {"max", usable.max}});
        rangeWasSet();
    }
};

class Slider : public Fader {
public:
    using Fader::Fader;

    static Class declare(Declare<Slider>& named) {
        return withRange(named)
            .on<&Slider::setSize>("size width height", "Sets the size in pixels.")
            .on<&Slider::setOrientation>("orientation vertical", "0 lays it flat, and any other number stands it up.")
            .on<&Slider::setSteady>("steady on", "With 0, a click makes the handle jump to the pointer.");
    }

private:
    void output() override { emit(olderThan(0.46) ? valueAtWholePixel() : value()); }

    double valueAtWholePixel() const {
        const double travel = widgetNumber(settings(), "length") - 1;
        return range().valueAt(std::floor(std::round(range().fractionOf(value()) * travel * 100) / 100) / travel);
    }

    void setSize(AtomSpan size) {
        const bool vertical = widgetFlag(settings(), "vertical");
        change({{vertical ? "thickness" : "length", atomAt(size, 0).number()}});
        if (size.size() > 1)
            change({{vertical ? "length" : "thickness", size[1].number()}});
    }

    void setSteady(double on) { change({{"steady", on != 0}}); }
};

class Knob : public Fader {
public:
    using Fader::Fader;

    static Class declare() {
        return withRange(Declare<Knob>("knob", "A dial over a range of numbers.").addition().boxType(box_type::knob))
            .on<&Knob::setSide>("size pixels", "Sets the width and height.")
            .on<&Knob::setSteps>("steps count", "Sets how many positions the mouse stops at; 0 is smooth.");
    }

private:
    void setSteps(double count) { change({{"steps", count}}); }
};

class RangedNumberBox : public Fader {
public:
    using Fader::Fader;

    static Class declare() {
        return withRange(Declare<RangedNumberBox>("nbx", "A number box with a range, colours and a saved value.")
                             .alias("my_numbox")
                             .boxType(box_type::number2))
            .on<&RangedNumberBox::setSize>("size digits height",
                                           "Sets the width in characters and the height in pixels.")
            .on<&RangedNumberBox::setLogHeight>("log_height pixels",
                                                "Sets how long a drag crosses a logarithmic range.");
    }

private:
    void set(double value) override { Fader::set(olderThan(0.53) ? range().clip(value) : value); }
    void rangeWasSet() override { set(range().clip(value())); }

    void setSize(AtomSpan size) {
        change({{"digits", atomAt(size, 0).number()}});
        if (size.size() > 1)
            change({{"height", size[1].number()}});
    }

    void setLogHeight(double pixels) { change({{"logHeight", pixels}}); }
};

} // namespace

void addFaders(Registry& registry) {
    registry.add(Slider::declare(Declare<Slider>("hsl", "A horizontal fader over a range of numbers.")
                                     .alias("hslider")
                                     .boxType(box_type::slider)));
    registry.add(Slider::declare(Declare<Slider>("vsl", "A vertical fader over a range of numbers.").alias("vslider")));
    registry.add(Knob::declare());
    registry.add(RangedNumberBox::declare());
}

} // namespace cordage::objects
