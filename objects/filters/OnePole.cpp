#include "core/engine/Engine.h"
#include "objects/filters/Filters.h"
#include "objects/filters/TunedFilter.h"

#include <algorithm>

namespace cordage::objects {
namespace {

using dsp::Value;

/// The share of the way to its input that a one-pole filter moves in each sample.
Value poleGain(const dsp::Trace& trace, Value hertz) {
    return clamp(hertz * radiansPerHertz(trace.format()), 0, 1);
}

class Lowpass : public KernelObject {
public:
    explicit Lowpass(const Setup& setup)
        : KernelObject(setup, {.inputs = 2, .outputs = 1, .slots = SlotCount, .define = define}) {
        setSteadyInput(1, setup.number(0));
    }

    static Class declare() {
        return Declare<Lowpass>("lop~", "A low-pass filter: 6 dB per octave above its cutoff.")
            .argument("cutoff", Arg::Number, "The first cutoff, in hertz.")
            .signalInlet("in", "The signal to filter.")
            .on("clear", "Forgets past input.", [](Lowpass& self) { self.set(Last, 0); })
            .signalInlet("cutoff", "Where the roll-off begins, in hertz.")
            .signalOutlet("out", "The filtered signal.");
    }

private:
    enum Slot { Last, SlotCount };

    static void define(dsp::Trace& trace) {
        const Value gain = poleGain(trace, trace.input(1));
        trace.output(0, trace.onePole(Last, gain * trace.input(0), 1 - gain));
    }
};

class Highpass : public TunedFilter {
public:
    explicit Highpass(const Setup& setup)
        : TunedFilter(setup, {.inputs = 1, .outputs = 1, .slots = SlotCount, .define = define}),
          cutoff_(setup.number(0)) {}

    static Class declare() {
        return Declare<Highpass>("hip~", "A high-pass filter: 6 dB per octave below its cutoff. It removes any offset.")
            .argument("cutoff", Arg::Number, "The first cutoff, in hertz.")
            .signalInlet("in", "The signal to filter.")
            .on<&Highpass::clear>("clear", "Forgets past input.")
            .inlet("cutoff", "Where the roll-off begins, in hertz. At 0 the signal passes unchanged.")
            .on<&Highpass::setCutoff>("float", "Sets the cutoff.")
            .signalOutlet("out", "The filtered signal.");
    }

private:
    enum Slot { Sum, LastSum, Pole, Zero, Gain, SlotCount };

    void clear() {
        set(Sum, 0);
        set(LastSum, 0);
    }

    void setCutoff(double hertz) {
        cutoff_ = hertz;
        tune();
    }

    void tune() override {
        const double pole = 1 - std::min(radians(cutoff_), 1.0);
        const bool filters = static_cast<float>(pole) < 1;
        if (get(Zero) == 0)
            clear(); // while it was a wire, its memory only followed the input
        set(Pole, filters ? pole : 0);
        set(Zero, filters ? -1 : 0);
        set(Gain, filters && engine().compatibility() >= 0.44 ? (1 + pole) / 2 : 1);
    }

    static void define(dsp::Trace& trace) {
        const Value sum = trace.onePole(Sum, trace.input(0), trace.parameter(Pole));
        trace.output(0, trace.parameter(Gain) * mulAdd(trace.delayed(LastSum, sum), trace.parameter(Zero), sum));
    }

    double cutoff_;
};

class SlewLowpass : public KernelObject {
public:
    explicit SlewLowpass(const Setup& setup)
        : KernelObject(setup, {.inputs = InputCount, .outputs = 1, .slots = SlotCount, .define = define}) {
        for (std::size_t inlet = Cutoff; inlet < InputCount; ++inlet)
            setSteadyInput(inlet, setup.number(inlet - Cutoff));
    }

    static Class declare() {
        return Declare<SlewLowpass>("slop~", "A low-pass filter whose speed depends on how far behind it is: a slew "
                                             "limiter, or a peak follower.")
            .argument("settings", Arg::Rest, "The first values of the five inlets on the right.")
            .signalInlet("in", "The signal to follow.")
            .on("set level", "Moves the output to a level at once.",
                [](SlewLowpass& self, double level) { self.set(Last, level); })
            .signalInlet("cutoff", "The cutoff, in hertz, for the part of the gap that is within the limits.")
            .signalInlet("fall-limit", "How far below the output that part reaches.")
            .signalInlet("fall-cutoff", "The cutoff, in hertz, for the part of the gap below that.")
            .signalInlet("rise-limit", "How far above the output that part reaches.")
            .signalInlet("rise-cutoff", "The cutoff, in hertz, for the part of the gap above that.")
            .signalOutlet("out", "The filtered signal.");
    }

private:
    enum Input { In, Cutoff, FallLimit, FallCutoff, RiseLimit, RiseCutoff, InputCount };
    enum Slot { Last, SlotCount };

    static void define(dsp::Trace& trace) {
        const Value last = trace.previous(Last);
        const Value gap = trace.input(In) - last;
        const Value near = clamp(gap, -max(trace.input(FallLimit), 0), max(trace.input(RiseLimit), 0));
        const Value farGain =
            ifLess(0, gap, poleGain(trace, trace.input(RiseCutoff)), poleGain(trace, trace.input(FallCutoff)));
        const Value next = mulAdd(gap - near, farGain, mulAdd(near, poleGain(trace, trace.input(Cutoff)), last));
        trace.keep(Last, next);
        trace.output(0, next);
    }
};

} // namespace

void addOnePoleFilters(Registry& registry) {
    registry.add(Lowpass::declare());
    registry.add(Highpass::declare());
    registry.add(SlewLowpass::declare());
}

} // namespace cordage::objects
