#include "core/dsp/Interpolation.h"
#include "objects/sampling/Sampling.h"
#include "objects/sampling/TableObject.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace cordage::objects {
namespace {

class StepLookup : public TableObject {
public:
    explicit StepLookup(const Setup& setup) : TableObject(setup, dsp::Access::Read) {}

    static Class declare() {
        return Declare<StepLookup>("tabread~", "Looks a signal up in an array, with no interpolation.")
            .argument("arrays", Arg::Rest, "The name of an array for each channel.")
            .signalInlet("index", "The point to read, rounded down and kept within the array.")
            .on<&StepLookup::useArrays>("set arrays", "Reads other arrays.")
            .signalOutlet("value", "The value of that point.");
    }

    void process(const dsp::Block& block) override {
        for (int channel = 0; channel < block.outputChannels; ++channel) {
            const std::span<const float> table = points(channel);
            const std::span<float> out = block.out(0, channel);
            if (table.empty()) {
                std::ranges::fill(out, 0.0F);
                continue;
            }
            const auto last = static_cast<double>(table.size() - 1);
            std::ranges::transform(block.in(0, channel), out.begin(), [table, last](double index) {
                return table.data()[static_cast<int>(std::min(last, std::max(0.0, index)))]; // NaN gives 0
            });
        }
    }
};

class CubicLookup : public TableObject {
public:
    explicit CubicLookup(const Setup& setup) : TableObject(setup, dsp::Access::Read) {}

    static Class declare() {
        return Declare<CubicLookup>("tabread4~", "Looks a signal up in an array, along a curve through four points.")
            .argument("arrays", Arg::Rest, "The name of an array for each channel.")
            .signalInlet("index", "The place to read. It is kept from 1 to the size less 2.")
            .on<&CubicLookup::useArrays>("set arrays", "Reads other arrays.")
            .numberInlet<&CubicLookup::onset_>("onset", "Is added to the index, with no loss of precision.")
            .signalOutlet("value", "The value at that place, or 0 if the array has under four points.");
    }

    void process(const dsp::Block& block) override {
        for (int channel = 0; channel < block.outputChannels; ++channel) {
            if (const std::span<const float> table = points(channel); table.size() >= 4)
                dsp::readTable(block.out(0, channel), block.in(0, channel), table, onset_);
            else
                std::ranges::fill(block.out(0, channel), 0.0F);
        }
    }

private:
    double onset_ = 0;
};

class TableOscillator : public TableObject {
public:
    explicit TableOscillator(const Setup& setup) : TableObject(setup, dsp::Access::Read) {}

    static Class declare() {
        return Declare<TableOscillator>("tabosc4~", "Plays an array as one cycle of a wave.")
            .argument("arrays", Arg::Rest,
                      "The name of an array for each channel. Its cycle is a power of two long, "
                      "with a guard point before it and two after, as sinesum makes.")
            .signalInlet("frequency", "Cycles per second.")
            .on<&TableOscillator::useArrays>("set arrays", "Plays other arrays, from the same phase.")
            .inlet("phase", "The place in the cycle.")
            .on<&TableOscillator::jump>("float", "Jumps to a phase, from 0 to 1, at the start of the next block.")
            .signalOutlet("out", "The wave.");
    }

    void process(const dsp::Block& block) override {
        for (int channel = 0; std::uint64_t & phase : phases_) {
            if (const std::span<const float> table = points(channel); holdsCycle(table.size()))
                phase = dsp::readCycle(block.out(0, channel), block.in(0, channel), secondsPerSample_, table, phase);
            else
                std::ranges::fill(block.out(0, channel), 0.0F);
            ++channel;
        }
    }

private:
    static bool holdsCycle(std::size_t size) { return size > 3 && std::has_single_bit(size - 3); }

    void check(const Array& array, Symbol name) const override {
        if (!holdsCycle(array.size()))
            error("the array '{}' has {} points, but needs a power of two plus 3", name.text(), array.size());
    }

    void prepare(BlockPlan& plan) override {
        TableObject::prepare(plan);
        secondsPerSample_ = static_cast<float>(1 / plan.format.sampleRate);
        phases_.resize(static_cast<std::size_t>(plan.outputChannels), phases_.front());
    }

    void jump(double cycles) {
        const double fraction = std::isfinite(cycles) ? cycles - std::floor(cycles) : 0;
        std::ranges::fill(phases_, static_cast<std::uint64_t>(fraction * 0x1p63));
    }

    std::vector<std::uint64_t> phases_{0};
    float secondsPerSample_ = 0;
};

} // namespace

void addTableLookups(Registry& registry) {
    registry.add(StepLookup::declare());
    registry.add(CubicLookup::declare());
    registry.add(TableOscillator::declare());
}

} // namespace cordage::objects
