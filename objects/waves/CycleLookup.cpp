#include "core/dsp/waves/Cycle.h"
#include "objects/sampling/TableObject.h"
#include "objects/waves/Waves.h"

#include <algorithm>
#include <fmt/format.h>

namespace cordage::objects {
namespace {

class CycleLookup : public TableObject {
public:
    explicit CycleLookup(const Setup& setup) : TableObject(withoutMethod(setup), dsp::Access::Read) {
        if (setup.has(0) && !choose(setup.symbol(0)))
            throw BadArguments(unknownMethod(setup.symbol(0)));
    }

    static Class declare() {
        return Declare<CycleLookup>("tabcycle~",
                                    "Reads an array as one cycle of a wave, with a choice of interpolation.")
            .addition()
            .argument("method", Arg::Symbol, "truncate, linear, smallangle (for a sinusoid only) or fourpoint.")
            .argument("arrays", Arg::Rest, "The name of an array for each channel.")
            .signalInlet("phase", "One cycle runs from 0 to 1, and repeats beyond.")
            .on<&CycleLookup::setMethod>("method name", "Changes the interpolation.")
            .on<&CycleLookup::useArrays>("set arrays", "Reads other arrays.")
            .signalOutlet("out", "The wave at that phase.");
    }

    void process(const dsp::Block& block) override {
        for (int channel = 0; channel < block.outputChannels; ++channel) {
            const std::span<const float> table = points(channel);
            const std::span<const float> cycle = table.first(dsp::cycleLength(table.size()));
            std::ranges::transform(block.in(0, channel), block.out(0, channel).begin(), [&](double phase) {
                return cycle.empty() ? 0 : static_cast<float>(dsp::lookUp(cycle, phase, method_));
            });
        }
    }

private:
    static Setup withoutMethod(Setup setup) {
        setup.arguments = after(setup.arguments, 1);
        return setup;
    }

    static std::string unknownMethod(Symbol name) {
        return fmt::format("the method must be truncate, linear, smallangle or fourpoint, not '{}'", name.text());
    }

    bool choose(Symbol name) {
        constexpr std::array<std::string_view, 4> names{"truncate", "linear", "smallangle", "fourpoint"};
        const auto* found = std::ranges::find(names, name.text());
        if (found != names.end())
            method_ = static_cast<dsp::Lookup>(found - names.begin());
        return found != names.end();
    }

    void setMethod(Symbol name) {
        if (choose(name))
            checkArrays();
        else
            error("{}", unknownMethod(name));
    }

    void check(const Array& array, Symbol name) const override {
        if (const std::size_t length = dsp::cycleLength(array.size());
            method_ == dsp::Lookup::SmallAngle && length % 4 != 0)
            error("the array '{}' has a cycle of {} points, but smallangle needs a multiple of 4", name.text(), length);
    }

    dsp::Lookup method_ = dsp::Lookup::FourPoint;
};

} // namespace

void addCycleLookup(Registry& registry) {
    registry.add(CycleLookup::declare());
}

} // namespace cordage::objects
