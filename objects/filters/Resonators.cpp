#include "objects/filters/Filters.h"
#include "objects/filters/TunedFilter.h"

#include <algorithm>
#include <cmath>

namespace cordage::objects {
namespace {

using dsp::Value;

class Bandpass : public TunedFilter {
public:
    explicit Bandpass(const Setup& setup)
        : TunedFilter(setup, {.inputs = 1, .outputs = 1, .slots = SlotCount, .define = define}),
          centre_(setup.number(0)), q_(setup.number(1)) {}

    static Class declare() {
        return Declare<Bandpass>("bp~", "A band-pass filter, with about unit gain at its centre.")
            .argument("centre", Arg::Number, "The first centre frequency, in hertz.")
            .argument("q", Arg::Number, "The first sharpness.")
            .signalInlet("in", "The signal to filter.")
            .on<&Bandpass::clear>("clear", "Forgets past input.")
            .inlet("centre", "The middle of the band, in hertz. It stops at a quarter of the sample rate.")
            .on<&Bandpass::retune<&Bandpass::centre_>>("float", "Sets the centre.")
            .inlet("q", "The sharpness: the centre divided by the width of the band.")
            .on<&Bandpass::retune<&Bandpass::q_>>("float", "Sets the sharpness.")
            .signalOutlet("out", "The filtered signal.");
    }

private:
    enum Slot { Last, BeforeLast, Feedback1, Feedback2, Gain, SlotCount };

    void clear() {
        set(Last, 0);
        set(BeforeLast, 0);
    }

    template <double Bandpass::*Setting> void retune(double value) {
        this->*Setting = value;
        tune();
    }

    /// Pd tunes with four terms of the cosine's series, and patches are adjusted to that.
    static double roughCosine(double angle) {
        const double square = angle * angle;
        return angle <= std::numbers::pi / 2 ? 1 + square * (square * (1.0 / 24 - square / 720) - 0.5) : 0;
    }

    void tune() override {
        const double angle = radians(centre_ >= 0.001 ? centre_ : 10);
        const double damping = q_ >= 0.001 ? std::min(1.0, angle / q_) : 1;
        const double radius = 1 - damping;
        set(Feedback1, 2 * radius * roughCosine(angle));
        set(Feedback2, -radius * radius);
        set(Gain, 2 * damping * (damping + radius * angle));
    }

    static void define(dsp::Trace& trace) {
        const auto ringing =
            trace.twoPole(Last, trace.input(0), trace.parameter(Feedback1), trace.parameter(Feedback2));
        trace.output(0, ringing.now * trace.parameter(Gain));
    }

    double centre_;
    double q_;
};

class SweptResonator : public KernelObject {
public:
    explicit SweptResonator(const Setup& setup)
        : KernelObject(setup, {.inputs = 2, .outputs = 2, .slots = SlotCount, .define = define}) {
        setQ(setup.number(0));
    }

    static Class declare() {
        return Declare<SweptResonator>("vcf~", "A resonant filter whose frequency a signal can sweep.")
            .argument("q", Arg::Number, "The first sharpness.")
            .signalInlet("in", "The signal to filter.")
            .on<&SweptResonator::clear>("clear", "Forgets past input.")
            .signalInlet("centre", "The resonant frequency, in hertz.")
            .inlet("q", "The sharpness: the centre divided by the width of the band.")
            .on<&SweptResonator::setQ>("float", "Sets the sharpness.")
            .signalOutlet("bandpass", "The band round the centre: the real part of a complex pole.")
            .signalOutlet("lowpass", "That band and what lies below it: the imaginary part.");
    }

private:
    enum Slot { Real, Imaginary, RadiusAtRest, RadiusPerCycle, Gain, SlotCount };

    void clear() {
        set(Real, 0);
        set(Imaginary, 0);
    }

    void setQ(double q) {
        const bool resonates = q > 1e-30;
        set(RadiusAtRest, resonates ? 1 : 0);
        set(RadiusPerCycle, resonates ? -2 * std::numbers::pi / q : 0);
        set(Gain, resonates ? 2 - 2 / (q + 2) : 1);
    }

    static void define(dsp::Trace& trace) {
        const Value cycles = max(trace.input(1) * (1 / trace.format().sampleRate), 0);
        const Value radius = max(mulAdd(cycles, trace.parameter(RadiusPerCycle), trace.parameter(RadiusAtRest)), 0);
        const Value gain = trace.parameter(Gain);
        const dsp::Complex out = trace.complexPole(Real, {mulAdd(radius, -gain, gain) * trace.input(0), 0},
                                                   {radius * cosine(cycles), radius * cosine(cycles - 0.25)});
        trace.output(0, out.real);
        trace.output(1, out.imaginary);
    }
};

class Biquad : public KernelObject {
public:
    explicit Biquad(const Setup& setup)
        : KernelObject(setup, {.inputs = 1, .outputs = 1, .slots = SlotCount, .define = define}) {
        setCoefficients(setup.arguments);
    }

    static Class declare() {
        return Declare<Biquad>("biquad~", "Two poles and two zeros: v[t] = x[t] + a1 v[t-1] + a2 v[t-2], and "
                                          "y[t] = b0 v[t] + b1 v[t-1] + b2 v[t-2].")
            .argument("coefficients", Arg::Rest, "The first a1, a2, b0, b1 and b2.")
            .signalInlet("in", "The signal to filter.")
            .on<&Biquad::setCoefficients>("list a1 a2 b0 b1 b2",
                                          "Sets the coefficients. An unstable set gives silence.")
            .on<&Biquad::remember>("set last before", "Sets v[t-1] and v[t-2].")
            .on("clear", "Forgets past input.", [](Biquad& self) { self.remember(0, 0); })
            .signalOutlet("out", "The filtered signal.");
    }

private:
    enum Slot { A1, A2, B0, B1, B2, Last, BeforeLast, SlotCount };

    /// Judged in the precision that the filter runs in. Poles on the unit circle pass.
    static bool isStable(float a1, float a2) {
        return a1 * a1 + 4 * a2 < 0 ? a2 >= -1 : std::abs(a1) <= 2 && std::abs(a1) <= 1 - a2;
    }

    void setCoefficients(AtomSpan list) {
        const auto coefficient = [list](int slot) {
            return static_cast<float>(atomAt(list, static_cast<std::size_t>(slot)).number());
        };
        const bool stable = isStable(coefficient(A1), coefficient(A2));
        for (int slot = A1; slot <= B2; ++slot)
            set(slot, stable ? coefficient(slot) : 0);
    }

    void remember(double last, double beforeLast) {
        set(Last, last);
        set(BeforeLast, beforeLast);
    }

    static void define(dsp::Trace& trace) {
        const auto v = trace.twoPole(Last, trace.input(0), trace.parameter(A1), trace.parameter(A2));
        const Value past = mulAdd(trace.parameter(B1), v.last, trace.parameter(B2) * v.beforeLast);
        trace.output(0, mulAdd(trace.parameter(B0), v.now, past));
    }
};

} // namespace

void addResonators(Registry& registry) {
    registry.add(Bandpass::declare());
    registry.add(SweptResonator::declare());
    registry.add(Biquad::declare());
}

} // namespace cordage::objects
