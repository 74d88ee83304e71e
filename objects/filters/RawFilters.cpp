#include "core/engine/object/KernelObject.h"
#include "objects/filters/Filters.h"

namespace cordage::objects {
namespace {

using dsp::Complex;
using dsp::Value;

/// One pole or one zero. The signal, the coefficient and the remembered sample each have one part if real, and two if
/// complex.
class RawFilter : public KernelObject {
public:
    using Definition = void (*)(dsp::Trace&);
    enum Slot { Real, Imaginary };

    RawFilter(const Setup& setup, int parts, Definition define)
        : KernelObject(setup, {.inputs = 2 * parts, .outputs = parts, .slots = parts, .define = define}) {
        const auto count = static_cast<std::size_t>(parts);
        for (std::size_t part = 0; part < count; ++part)
            setSteadyInput(count + part, setup.number(part));
    }

    static Class declareReal(std::string_view name, std::string_view description, Definition define) {
        return Declare<RawFilter>(name, description, 1, define)
            .argument("coefficient", Arg::Number, "The first value of a.")
            .signalInlet("in", "The signal x.")
            .on("set value", "Sets the one sample that the filter remembers.",
                [](RawFilter& self, double value) { self.set(Real, value); })
            .on("clear", "Forgets past input.", [](RawFilter& self) { self.set(Real, 0); })
            .signalInlet("coefficient", "The coefficient a.")
            .signalOutlet("out", "The filtered signal y.");
    }

    static Class declareComplex(std::string_view name, std::string_view description, Definition define) {
        return Declare<RawFilter>(name, description, 2, define)
            .argument("real", Arg::Number, "The first real part of a.")
            .argument("imaginary", Arg::Number, "The first imaginary part of a.")
            .signalInlet("real", "The real part of the signal x.")
            .on<&RawFilter::remember>("set real imaginary", "Sets the one sample that the filter remembers.")
            .on("clear", "Forgets past input.", [](RawFilter& self) { self.remember(0, 0); })
            .signalInlet("imaginary", "The imaginary part of x.")
            .signalInlet("coefficient-real", "The real part of the coefficient a.")
            .signalInlet("coefficient-imaginary", "The imaginary part of a.")
            .signalOutlet("real", "The real part of the filtered signal y.")
            .signalOutlet("imaginary", "The imaginary part of y.");
    }

private:
    void remember(double real, double imaginary) {
        set(Real, real);
        set(Imaginary, imaginary);
    }
};

void realPole(dsp::Trace& trace) {
    trace.output(0, trace.onePole(RawFilter::Real, trace.input(0), trace.input(1)));
}

void realZero(dsp::Trace& trace) {
    trace.output(0, mulAdd(-trace.input(1), trace.delayed(RawFilter::Real, trace.input(0)), trace.input(0)));
}

void reversedRealZero(dsp::Trace& trace) {
    trace.output(0, mulAdd(-trace.input(1), trace.input(0), trace.delayed(RawFilter::Real, trace.input(0))));
}

Complex complexInput(const dsp::Trace& trace, int first) {
    return {trace.input(first), trace.input(first + 1)};
}

Complex delayedInput(dsp::Trace& trace) {
    return {trace.delayed(RawFilter::Real, trace.input(0)), trace.delayed(RawFilter::Imaginary, trace.input(1))};
}

void complexOutput(dsp::Trace& trace, Complex y) {
    trace.output(0, y.real);
    trace.output(1, y.imaginary);
}

void complexPole(dsp::Trace& trace) {
    complexOutput(trace, trace.complexPole(RawFilter::Real, complexInput(trace, 0), complexInput(trace, 2)));
}

/// from - a b
Complex minusProduct(Complex from, Complex a, Complex b) {
    const Value negated = -a.real;
    return {mulAdd(a.imaginary, b.imaginary, mulAdd(negated, b.real, from.real)),
            mulAdd(-a.imaginary, b.real, mulAdd(negated, b.imaginary, from.imaginary))};
}

void complexZero(dsp::Trace& trace) {
    complexOutput(trace, minusProduct(complexInput(trace, 0), complexInput(trace, 2), delayedInput(trace)));
}

void reversedComplexZero(dsp::Trace& trace) {
    complexOutput(trace, minusProduct(delayedInput(trace), complexInput(trace, 2), {trace.input(0), -trace.input(1)}));
}

} // namespace

void addRawFilters(Registry& registry) {
    registry.add(RawFilter::declareReal(
        "rpole~", "One real pole: y[t] = x[t] + a y[t-1]. It is stable while a is between -1 and 1.", realPole));
    registry.add(RawFilter::declareReal("rzero~", "One real zero: y[t] = x[t] - a x[t-1].", realZero));
    registry.add(RawFilter::declareReal("rzero_rev~", "One real zero, reversed in time: y[t] = x[t-1] - a x[t].",
                                        reversedRealZero));
    registry.add(RawFilter::declareComplex(
        "cpole~", "One complex pole: y[t] = x[t] + a y[t-1]. It is stable while |a| is under 1.", complexPole));
    registry.add(RawFilter::declareComplex("czero~", "One complex zero: y[t] = x[t] - a x[t-1].", complexZero));
    registry.add(RawFilter::declareComplex(
        "czero_rev~", "One complex zero, reversed in time: y[t] = x[t-1] - a conj(x[t]).", reversedComplexZero));
}

} // namespace cordage::objects
