#include "core/engine/Engine.h"
#include "core/engine/object/Declare.h"
#include "core/engine/object/KernelObject.h"
#include "core/engine/object/Registry.h"
#include "objects/Families.h"

namespace cordage::objects {
namespace {

using dsp::Value;

/// osc~ and phasor~ differ only in the shape that they give the phase.
class Oscillator : public KernelObject {
public:
    using Shape = void (*)(dsp::Trace&);

    Oscillator(const Setup& setup, Shape shape)
        : KernelObject(setup, {.inputs = 1, .outputs = 1, .slots = SlotCount, .define = shape}) {
        setSteadyInput(0, setup.number(0));
    }

    static Class declare(std::string_view name, std::string_view description, Shape shape, std::string_view output) {
        return Declare<Oscillator>(name, description, shape)
            .argument("frequency", Arg::Number, "The first frequency, in hertz.")
            .signalInlet("frequency", "Cycles per second. A negative frequency runs backward.")
            .inlet("phase", "The place in the cycle.")
            .on<&Oscillator::jump>("float", "Jumps to a phase, from 0 to 1, at the start of the next block.")
            .signalOutlet("out", output);
    }

    static void cosineWave(dsp::Trace& trace) { trace.output(0, cosineOfPhase(trace.phase(Phase, trace.input(0)))); }

    /// The phase converts as a signed integer, so the second half of the cycle comes out a whole cycle too low.
    static void sawtooth(dsp::Trace& trace) {
        const Value phase = fromInteger(trace.phase(Phase, trace.input(0)));
        trace.output(0, min(mulAdd(phase, 0x1p-32, ifLess(phase, 0, 1, 0)), 1 - 0x1p-24));
    }

private:
    enum Slot { Phase, SlotCount };

    void jump(double cycles) { setPhase(Phase, cycles); }
};

class CosineShaper : public KernelObject {
public:
    explicit CosineShaper(const Setup& setup) : KernelObject(setup, {.inputs = 1, .outputs = 1, .define = define}) {
        setSteadyInput(0, setup.number(0));
    }

    static Class declare() {
        return Declare<CosineShaper>("cos~", "Gives the cosine of a phase that is measured in cycles.")
            .argument("phase", Arg::Number, "The input until a number or a cord replaces it.")
            .signalInlet("phase", "One cycle runs from 0 to 1, and repeats beyond.")
            .signalOutlet("out", "The cosine of 2 pi times the input.");
    }

private:
    static void define(dsp::Trace& trace) { trace.output(0, cosine(trace.input(0))); }
};

/// Gives each noise~ of an engine the seed that it would have in Pd.
class NoiseSeeds : public Service {
public:
    std::uint32_t next() { return seed_ *= 1319; }

private:
    std::uint32_t seed_ = 307;
};

/// Pd's sequence is (s mod 2^31) / 2^30 - 1. The slot holds 2 s + 2^31, which as a signed integer is that sample times
/// 2^31, and which follows the same recurrence with twice the increment.
class Noise : public KernelObject {
public:
    explicit Noise(const Setup& setup) : KernelObject(setup, {.outputs = 1, .slots = SlotCount, .define = define}) {
        seed(engine().service<NoiseSeeds>().next());
    }

    static Class declare() {
        return Declare<Noise>("noise~", "Makes white noise, which is the same each time the patch is run.")
            .inlet("control", "Takes the seed.")
            .on("seed number", "Restarts the noise. Equal seeds give equal samples.",
                [](Noise& self, double number) {
                    // Pd sees a large seed in single precision, and the sequence depends on every bit.
                    self.seed(static_cast<std::uint32_t>(toInt(static_cast<float>(number))));
                })
            .signalOutlet("out", "Samples spread evenly from -1 to 1.");
    }

private:
    enum Slot { State, SlotCount };

    void seed(std::uint32_t number) { setInteger(State, static_cast<std::int32_t>(2 * number + 0x80000000U)); }

    static void define(dsp::Trace& trace) {
        trace.output(0, fromInteger(trace.congruential(State, 435898247, 2 * 382842987)) * 0x1p-31);
    }
};

} // namespace

void addOscillators(Registry& registry) {
    registry.beginFamily("oscillators");
    registry.add(Oscillator::declare("osc~", "Plays a cosine wave.", Oscillator::cosineWave,
                                     "The wave, from -1 to 1. It is 1 at phase 0."));
    registry.add(Oscillator::declare("phasor~", "Rises from 0 to 1, over and over: a sawtooth, or a phase to shape.",
                                     Oscillator::sawtooth, "The phase, from 0 to just under 1."));
    registry.add(CosineShaper::declare());
    registry.add(Noise::declare());
}

} // namespace cordage::objects
