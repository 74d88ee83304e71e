#include "core/dsp/filters/PoleZeroFilter.h"
#include "core/engine/object/BlockObject.h"
#include "core/message/Text.h"
#include "core/patch/model/Patch.h"
#include "core/protocol/views/PoleZeroView.h"
#include "objects/filters/Filters.h"
#include "objects/filters/Response.h"

#include <algorithm>
#include <fmt/format.h>

namespace cordage::objects {
namespace {

using dsp::PoleZero;

class PoleZeroBox : public BlockObject, public CopyableFilter {
public:
    explicit PoleZeroBox(const Setup& setup) : BlockObject(setup) {
        for (AtomSpan rest = setup.arguments; !rest.empty();) {
            const auto end = std::find_if(rest.begin() + 1, rest.end(), [](Atom atom) { return atom.isSymbol(); });
            if (const std::string fault = takeArgument(rest[0], {rest.begin() + 1, end}); !fault.empty())
                throw BadArguments(fault);
            rest = {end, rest.end()};
        }
        shown_.sampleRate = format().sampleRate;
        typed_ = shown_.design;
        loadRoots();
    }

    static Class declare() {
        using Self = PoleZeroBox;
        return Declare<Self>("polezero~", "A filter made from poles and zeros, which are dragged on the z-plane.")
            .addition()
            .argument("settings", Arg::Rest,
                      "Any of the messages below, one after another, as in: poles 0.9 0.3 zeros 1 0 -1 0.")
            .signalInlet("in", "The signal to filter.")
            .on("poles real imaginary",
                "Sets up to 32 poles, with two numbers each. One off the real axis brings its mirror image. They are "
                "kept inside the unit circle.",
                [](Self& self, AtomSpan parts) { self.finish(self.setPoles(parts)); })
            .on("zeros real imaginary", "The same for the zeros, which may lie outside the circle.",
                [](Self& self, AtomSpan parts) { self.finish(self.setZeros(parts)); })
            .on("peak gain", "Keeps the highest point of the response at this gain. It starts at 1.",
                [](Self& self, double level) { self.finish(self.setLevel(level, true)); })
            .on("gain factor", "Multiplies by a fixed factor instead, however loud the poles make it.",
                [](Self& self, double level) { self.finish(self.setLevel(level, false)); })
            .on("locus gain", "Draws where feedback of up to this gain would take the poles. 0 draws nothing.",
                [](Self& self, double gain) { self.finish(self.setLocus(gain)); })
            .on("clear", "Empties the filter.",
                [](Self& self) { std::ranges::for_each(self.filters_, &dsp::PoleZeroFilter::clear); })
            .signalOutlet("out", "The filtered signal.");
    }

    void process(const dsp::Block& block) override {
        isRunning_ = true;
        for (int channel = 0; dsp::PoleZeroFilter & filter : filters_) {
            filter.process(block.in(0, channel), block.out(0, channel));
            ++channel;
        }
    }

    Property view() const override { return shown_.toProperty(); }

    void propertyChanged(std::string_view name) override {
        if (name == "poles" || name == "zeros" || name == "draggedFrom")
            loadRoots();
    }

    FilterCopy copyFilter() override {
        dsp::PoleZeroFilter copy;
        copy.moveTo(shown_.design, 0);
        return [copy](std::span<const float> in, std::span<float> out) { dsp::PoleZeroFilter(copy).process(in, out); };
    }

private:
    /// Empty if all is well.
    using Fault = std::string;

    void prepare(BlockPlan& plan) override {
        shown_.sampleRate = plan.format.sampleRate;
        viewChanged();
        dsp::PoleZeroFilter empty;
        empty.moveTo(shown_.design, 0);
        filters_.resize(static_cast<std::size_t>(plan.outputChannels), empty);
    }

    Fault takeArgument(Atom word, AtomSpan numbers) {
        if (word.is("poles"))
            return setPoles(numbers);
        if (word.is("zeros"))
            return setZeros(numbers);
        if (!word.is("peak") && !word.is("gain") && !word.is("locus"))
            return fmt::format("expected poles, zeros, peak, gain or locus, not '{}'", formatAtom(word));
        if (numbers.size() != 1)
            return fmt::format("'{}' takes one number", formatAtom(word));
        return word.is("locus") ? setLocus(numbers[0].number()) : setLevel(numbers[0].number(), word.is("peak"));
    }

    static Fault setRoots(std::vector<dsp::Root>& roots, AtomSpan parts, double radius) {
        if (parts.size() % 2 != 0 || !std::ranges::all_of(parts, &Atom::isNumber))
            return "each pole or zero takes two numbers: its real and its imaginary part";
        if (parts.size() > 2 * PoleZero::maxRoots)
            return fmt::format("there may be at most {} poles and as many zeros", PoleZero::maxRoots);
        roots.clear();
        for (std::size_t index = 0; index < parts.size(); index += 2)
            roots.push_back(rootWithin({parts[index].number(), parts[index + 1].number()}, radius));
        return {};
    }
    Fault setPoles(AtomSpan parts) { return setRoots(shown_.design.poles, parts, PoleZero::maxPoleRadius); }
    Fault setZeros(AtomSpan parts) { return setRoots(shown_.design.zeros, parts, PoleZero::maxZeroRadius); }

    Fault setLevel(double level, bool isPeak) {
        if (!std::isfinite(level))
            return "the gain must be finite";
        level_ = level;
        levelIsPeak_ = isPeak;
        return {};
    }

    Fault setLocus(double gain) {
        if (!std::isfinite(gain))
            return "the gain must be finite";
        shown_.locus = gain;
        return {};
    }

    /// Roots that have been dragged take the place of those that were typed, until others are typed.
    void loadRoots() {
        const bool isRetyped = box().properties["draggedFrom"].text(box().text) != box().text &&
                               !(typed_.poles.empty() && typed_.zeros.empty());
        const Property poles = isRetyped ? Property() : box().properties["poles"];
        const Property zeros = isRetyped ? Property() : box().properties["zeros"];
        shown_.design.poles = poles.isNull() ? typed_.poles : rootsFromProperty(poles, PoleZero::maxPoleRadius);
        shown_.design.zeros = zeros.isNull() ? typed_.zeros : rootsFromProperty(zeros, PoleZero::maxZeroRadius);
        finish({});
    }

    void finish(const Fault& fault) {
        if (!fault.empty())
            return error("{}", fault);
        PoleZero& design = shown_.design;
        design.gain = 1;
        design.gain = levelIsPeak_ ? level_ / design.peak() : level_;
        constexpr double glideSeconds = 0.02;
        for (dsp::PoleZeroFilter& filter : filters_)
            filter.moveTo(design, isRunning_ ? toInt(glideSeconds * shown_.sampleRate) : 0);
        viewChanged();
    }

    PoleZeroView shown_;
    PoleZero typed_;
    double level_ = 1;
    bool levelIsPeak_ = true;
    bool isRunning_ = false;
    std::vector<dsp::PoleZeroFilter> filters_;
};

} // namespace

void addPoleZeroFilter(Registry& registry) {
    registry.add(PoleZeroBox::declare());
}

} // namespace cordage::objects
