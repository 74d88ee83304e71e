#include "core/engine/object/KernelObject.h"
#include "objects/signalmath/SignalMath.h"

#include <cmath>
#include <limits>
#include <numbers>

namespace cordage::objects {
namespace {

using dsp::Value;
using SignalOperation = Value (*)(Value, Value);

Value sum(Value a, Value b) {
    return a + b;
}

Value difference(Value a, Value b) {
    return a - b;
}

Value product(Value a, Value b) {
    return a * b;
}

Value quotient(Value a, Value b) {
    if (b.isSteady() && !a.isSteady())
        return a * ifEqual(b, 0, 0, 1 / b);
    return ifEqual(b, 0, 0, a / b);
}

float exactPower(float base, float exponent) {
    if ((base == 0 && exponent < 0) || (base < 0 && exponent != std::trunc(exponent)))
        return 0;
    return std::pow(base, exponent);
}

Value power(Value base, Value exponent) {
    if (base.isSteady() && exponent.isSteady())
        return call(exactPower, base, exponent);
    const Value size = exp2(exponent * log2(max(abs(base), std::numeric_limits<float>::min())));
    const Value half = exponent * 0.5;
    const Value sign = ifEqual(exponent, trunc(exponent), ifEqual(half, trunc(half), 1, -1), 0);
    return ifLess(0, base, size, ifEqual(base, 0, ifEqual(exponent, 0, 1, 0), size * sign));
}

Value logarithm(Value number, Value base) {
    const Value scale = ifLessOrEqual(base, 0, std::numbers::ln2, 1 / log2(base));
    return ifLessOrEqual(number, 0, -1000, log2(number) * scale);
}

/// With an argument, its right inlet takes numbers only.
class SignalOperator : public KernelObject {
public:
    struct Kernels {
        dsp::Kernel withSignal;
        dsp::Kernel withNumber;
    };

    SignalOperator(const Setup& setup, const Kernels& kernels)
        : KernelObject(setup, setup.has(0) ? kernels.withNumber : kernels.withSignal) {
        repeatInlet(setup.has(0) ? SignalOperandInlet : NumberOperandInlet, 0);
        if (setup.has(0))
            set(Operand, setup.number(0));
    }

    template <SignalOperation Apply> static Class declare(std::string_view name, std::string_view description) {
        constexpr auto withSignal = [](dsp::Trace& trace) { trace.output(0, Apply(trace.input(0), trace.input(1))); };
        constexpr auto withNumber = [](dsp::Trace& trace) {
            trace.output(0, Apply(trace.input(0), trace.parameter(Operand)));
        };
        return declare(name, description,
                       {{.inputs = 2, .outputs = 1, .define = withSignal},
                        {.inputs = 1, .outputs = 1, .slots = SlotCount, .define = withNumber}});
    }

private:
    enum Slot { Operand, SlotCount };
    enum DeclaredInlet : std::size_t { SignalOperandInlet = 1, NumberOperandInlet };

    static Class declare(std::string_view name, std::string_view description, const Kernels& kernels) {
        return Declare<SignalOperator>(name, description, kernels)
            .argument("right", Arg::Any, "The first right operand. With it, the right inlet takes no signal.")
            .signalInlet("left", "The left operand.")
            .signalInlet("right", "The right operand, in a box with no argument.")
            .inlet("right", "The right operand, in a box with an argument.")
            .on("float", "Sets the right operand.",
                [](SignalOperator& self, double value) { self.set(Operand, value); })
            .signalOutlet("result", "The result, with as many channels as the wider operand.");
    }
};

class SignalClip : public KernelObject {
public:
    explicit SignalClip(const Setup& setup)
        : KernelObject(setup, {.inputs = 1, .outputs = 1, .slots = SlotCount, .define = define}) {
        set(Low, setup.number(0));
        set(High, setup.number(1));
    }

    static Class declare() {
        return Declare<SignalClip>("clip~", "Keeps a signal between two limits.")
            .argument("low", Arg::Number, "The first lower limit.")
            .argument("high", Arg::Number, "The first upper limit.")
            .signalInlet("in", "The signal to limit.")
            .inlet("low", "The lower limit.")
            .on("float", "Sets the lower limit.", [](SignalClip& self, double value) { self.set(Low, value); })
            .inlet("high", "The upper limit, which wins if the two cross.")
            .on("float", "Sets the upper limit.", [](SignalClip& self, double value) { self.set(High, value); })
            .signalOutlet("out", "The limited signal.");
    }

private:
    enum Slot { Low, High, SlotCount };

    static void define(dsp::Trace& trace) {
        trace.output(0, clamp(trace.input(0), trace.parameter(Low), trace.parameter(High)));
    }
};

} // namespace

void addSignalOperators(Registry& registry) {
    registry.add(SignalOperator::declare<sum>("+~", "Adds two signals."));
    registry.add(SignalOperator::declare<difference>("-~", "Subtracts the right signal from the left."));
    registry.add(SignalOperator::declare<product>("*~", "Multiplies two signals: a gain, or a ring modulator."));
    registry.add(
        SignalOperator::declare<quotient>("/~", "Divides the left signal by the right. Dividing by 0 gives 0."));
    registry.add(SignalOperator::declare<dsp::max>("max~", "Gives the greater of two signals."));
    registry.add(SignalOperator::declare<dsp::min>("min~", "Gives the lesser of two signals."));
    registry.add(SignalOperator::declare<power>(
        "pow~", "Raises the left signal to the power of the right. Where no real result exists it gives 0."));
    registry.add(SignalOperator::declare<logarithm>(
        "log~", "Gives the left signal's logarithm to the base on the right, or to e if that is not positive."));
    registry.add(SignalClip::declare());
}

} // namespace cordage::objects
