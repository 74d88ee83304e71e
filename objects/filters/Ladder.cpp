#include "core/engine/Engine.h"
#include "objects/filters/Filters.h"
#include "objects/filters/TunedFilter.h"

#include <algorithm>
#include <array>
#include <fmt/format.h>

namespace cordage::objects {
namespace {

using dsp::Value;

/// The differential equations of a transistor ladder: y1' = k (S(x - r y4) - S(y1)), y2' = k (S(y1) - S(y2)) and so on,
/// where S is a cubic that flattens out at the saturation level.
struct LadderCircuit {
    using Stages = std::array<Value, 4>;

    Value in;
    Value negativeFeedback;
    Value saturation;
    /// k times the length of a step.
    Value rate;

    Value saturated(Value x) const {
        const Value held = clamp(x, -saturation, saturation);
        return held * mulAdd(held * held, (-1.0 / 3) / (saturation * saturation), 1);
    }

    /// Without the factor k.
    Stages slopes(const Stages& y) const {
        Stages result;
        Value drive = saturated(mulAdd(negativeFeedback, y.back(), in));
        for (std::size_t stage = 0; stage < y.size(); ++stage) {
            const Value own = saturated(y[stage]);
            result[stage] = drive - own;
            drive = own;
        }
        return result;
    }

    static Stages moved(Stages y, const Stages& slope, Value amount) {
        for (std::size_t stage = 0; stage < y.size(); ++stage)
            y[stage] = mulAdd(slope[stage], amount, y[stage]);
        return y;
    }

    /// One step of the classical Runge-Kutta method.
    Stages step(const Stages& y) const {
        const Value half = rate * 0.5;
        const Stages first = slopes(y);
        const Stages second = slopes(moved(y, first, half));
        const Stages third = slopes(moved(y, second, half));
        const Stages fourth = slopes(moved(y, third, rate));
        Stages weighted;
        for (std::size_t stage = 0; stage < y.size(); ++stage)
            weighted[stage] = mulAdd(second[stage] + third[stage], 2, first[stage] + fourth[stage]);
        return moved(y, weighted, rate * (1.0 / 6));
    }
};

class Ladder : public KernelObject {
public:
    explicit Ladder(const Setup& setup) : KernelObject(setup, kernelFor(defaultSteps, false)) { setSaturation(3); }

    static Class declare() {
        return Declare<Ladder>("bob~", "A resonant four-pole low-pass filter that saturates like a transistor ladder.")
            .addition()
            .signalInlet("in", "The signal to filter.")
            .on<&Ladder::setSaturation>("saturation level", "Sets where the stages saturate. It starts at 3.")
            .on<&Ladder::setSteps>("oversample steps",
                                   "Sets the steps in each sample, from 1 to 16. It starts at 2, and "
                                   "higher cutoffs need more.")
            .on<&Ladder::clear>("clear", "Empties the four stages.")
            .on<&Ladder::print>("print", "Writes the state and the settings to the console.")
            .signalInlet("cutoff", "The cutoff, in hertz.")
            .signalInlet("resonance", "The feedback. Above 4 the filter sings by itself.")
            .signalOutlet("out", "The filtered signal.");
    }

    void connect(Wiring& wiring) override { connectWith(chosenKernel(), wiring); }

private:
    enum Slot { StageCount = 4, Saturation = StageCount, SlotCount };
    static constexpr int defaultSteps = 2;
    /// Kernels point into this, so that boxes with as many steps have equal kernels.
    static constexpr std::array stepCounts{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16};

    static dsp::Kernel kernelFor(int steps, bool tapsFirstStage) {
        return {.inputs = 3,
                .outputs = 1,
                .slots = SlotCount,
                .define = tapsFirstStage ? define<0> : define<StageCount - 1>,
                .context = &stepCounts[static_cast<std::size_t>(steps - 1)]};
    }

    dsp::Kernel chosenKernel() const { return kernelFor(steps_, engine().compatibility() < 0.52); }

    void setSteps(int steps) {
        steps_ = std::clamp(steps, stepCounts.front(), stepCounts.back());
        setKernel(chosenKernel());
    }

    void setSaturation(double level) { set(Saturation, std::max(0.001, level)); }

    void clear() {
        for (int stage = 0; stage < StageCount; ++stage)
            set(stage, 0);
    }

    void print() const {
        for (int stage = 0; stage < StageCount; ++stage)
            engine().host().print(fmt::format("state {}: {:f}", stage, get(stage)));
        engine().host().print(fmt::format("saturation {:f}", get(Saturation)));
        engine().host().print(fmt::format("oversample {}", steps_));
    }

    template <std::size_t Tap> static void define(dsp::Trace& trace) {
        const int steps = trace.context<int>();
        const LadderCircuit circuit{trace.input(0), -max(trace.input(2), 0), trace.parameter(Saturation),
                                    trace.input(1) * (radiansPerHertz(trace.format()) / steps)};
        LadderCircuit::Stages stages;
        for (int slot = 0; Value & stage : stages)
            stage = trace.previous(slot++);
        for (int step = 0; step < steps; ++step)
            stages = circuit.step(stages);
        for (int slot = 0; const Value& stage : stages)
            trace.keep(slot++, stage);
        trace.output(0, stages[Tap]);
    }

    int steps_ = defaultSteps;
};

} // namespace

void addLadderFilter(Registry& registry) {
    registry.add(Ladder::declare());
}

} // namespace cordage::objects
