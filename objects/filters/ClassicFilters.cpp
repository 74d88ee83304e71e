#include "core/dsp/filters/ClassicFilter.h"
#include "core/engine/object/BlockObject.h"
#include "objects/filters/Filters.h"
#include "objects/filters/Response.h"

#include <algorithm>
#include <fmt/format.h>

namespace cordage::objects {
namespace {

class DesignedFilter : public BlockObject, public CopyableFilter {
public:
    DesignedFilter(const Setup& setup, bool ripples) : BlockObject(setup), ripples_(ripples) {
        const dsp::Band band = bandNamed(setup.symbol(0));
        edges_ = band == dsp::Band::Bandpass || band == dsp::Band::Bandstop ? 2 : 1;
        const std::size_t rippleIndex = 2 + static_cast<std::size_t>(edges_);
        if (setup.has(rippleIndex + (ripples ? 1 : 0)))
            throw BadArguments(edges_ == 1 ? "too many arguments: only bandpass and bandstop take a second frequency"
                                           : "too many arguments");
        if (!isOrder(setup.number(1, 2)))
            throw BadArguments(orderRule);
        if (!isRipple(setup.number(rippleIndex, 1)))
            throw BadArguments(rippleRule);
        order_ = toInt(setup.number(1, 2));
        ripple_ = setup.number(rippleIndex, 1);
        filters_.emplace_back(band, prototype());

        const double edge = setup.number(2, 1000);
        setSteadyInput(1, edge);
        if (edges_ == 2)
            setSteadyInput(2, setup.number(3, 2 * edge));
        else
            repeatInlet(2, 0);
    }

    static Class declare(std::string_view name, std::string_view description, bool ripples) {
        Declare<DesignedFilter> declared(name, description, ripples);
        declared.addition()
            .argument("type", Arg::Symbol, "lowpass, highpass, bandpass or bandstop.")
            .argument("order", Arg::Number, "From 1 to 16; 2 if left out. A band has twice as many poles.")
            .argument("frequency", Arg::Number, "The edge, in hertz; 1000 if left out.")
            .argument("frequency2", Arg::Number, "The other edge. It is given only for bandpass and bandstop.")
            .signalInlet("in", "The signal to filter.")
            .on<&DesignedFilter::setOrder>("order number", "Changes the order, which empties the filter.")
            .on<&DesignedFilter::clear>("clear", "Empties the filter.");
        if (ripples)
            declared.argument("ripple", Arg::Number, "The depth of the ripple, in decibels; 1 if left out.")
                .on<&DesignedFilter::setRipple>("ripple decibels", "Changes the depth of the ripple.");
        return declared.signalInlet("frequency", "The edge, in hertz.")
            .signalInlet("frequency2", "The other edge of a band, in hertz.")
            .signalOutlet("out", "The filtered signal.");
    }

    void process(const dsp::Block& block) override {
        for (int channel = 0; dsp::ClassicFilter & filter : filters_) {
            filter.process(block.in(0, channel), block.in(1, channel), block.in(edges_, channel), sampleRate_,
                           block.out(0, channel));
            ++channel;
        }
    }

    FilterCopy copyFilter() override {
        dsp::ClassicFilter copy = filters_.front();
        const double rate = format().sampleRate;
        copy.tune(steadyInput(1).get(0) / rate, steadyInput(static_cast<std::size_t>(edges_)).get(0) / rate);
        copy.clear();
        return [copy](std::span<const float> in, std::span<float> out) {
            dsp::ClassicFilter filter = copy;
            std::ranges::transform(in, out.begin(),
                                   [&](float sample) { return static_cast<float>(filter.step(sample)); });
        };
    }

private:
    static constexpr const char* orderRule = "the order must be a whole number from 1 to 16";
    static constexpr const char* rippleRule = "the ripple must be from 0.0001 to 60 decibels";
    static bool isOrder(double order) {
        return order >= 1 && order <= dsp::Prototype::maxOrder && order == std::floor(order);
    }
    static bool isRipple(double decibels) { return decibels >= 0.0001 && decibels <= 60; }

    static dsp::Band bandNamed(Symbol name) {
        constexpr std::array<std::string_view, 4> names{"lowpass", "highpass", "bandpass", "bandstop"};
        const auto* found = name.empty() ? names.begin() : std::ranges::find(names, name.text());
        if (found == names.end())
            throw BadArguments(
                fmt::format("the type must be lowpass, highpass, bandpass or bandstop, not '{}'", name.text()));
        return static_cast<dsp::Band>(found - names.begin());
    }

    void prepare(BlockPlan& plan) override {
        sampleRate_ = plan.format.sampleRate;
        dsp::ClassicFilter empty = filters_.front();
        empty.clear();
        filters_.resize(static_cast<std::size_t>(plan.outputChannels), empty);
    }

    dsp::Prototype prototype() const {
        return ripples_ ? dsp::Prototype::chebyshev(order_, ripple_) : dsp::Prototype::butterworth(order_);
    }

    void redesign() {
        const dsp::Prototype designed = prototype();
        for (dsp::ClassicFilter& filter : filters_)
            filter.setPrototype(designed);
    }

    void setOrder(double order) {
        if (!isOrder(order))
            return error("{}", orderRule);
        order_ = toInt(order);
        redesign();
    }

    void setRipple(double decibels) {
        if (!isRipple(decibels))
            return error("{}", rippleRule);
        ripple_ = decibels;
        redesign();
    }

    void clear() { std::ranges::for_each(filters_, &dsp::ClassicFilter::clear); }

    bool ripples_;
    int edges_ = 1;
    int order_ = 0;
    double ripple_ = 0;
    double sampleRate_ = 0;
    std::vector<dsp::ClassicFilter> filters_;
};

} // namespace

void addClassicFilters(Registry& registry) {
    registry.add(DesignedFilter::declare(
        "butterworth~", "A filter of any order up to 16 with the flattest pass band, 3 dB down at its edges.", false));
    registry.add(DesignedFilter::declare(
        "chebyshev~", "A filter of any order up to 16 that lets its pass band ripple, to fall more steeply.", true));
}

} // namespace cordage::objects
