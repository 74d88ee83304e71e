#include "core/dsp/waves/Shape.h"
#include "core/engine/object/KernelObject.h"
#include "core/message/Text.h"
#include "objects/waves/Waves.h"

#include <fmt/format.h>

namespace cordage::objects {
namespace {

using dsp::Value;

/// The shapes, as functions of a time from 0 to 1.
namespace contour {

Value sine(Value t) {
    return cosine(t - 0.25);
}
Value square(Value t) {
    return ifLess(t, 0.5, 1, -1);
}
Value saw(Value t) {
    return mulAdd(t, -2, 1);
}
Value ramp(Value t) {
    return mulAdd(t, 2, -1);
}
Value triangle(Value t) {
    return mulAdd(abs(t - 0.5), -4, 1);
}

/// Each quarter is (1 - d)^50 short of its level, where d is the time to the nearest crossing.
Value smoothSquare(Value t) {
    const Value base = 0.75 + abs(abs(t - 0.5) - 0.25);
    const Value second = base * base;
    const Value fourth = second * second;
    const Value eighth = fourth * fourth;
    const Value sixteenth = eighth * eighth;
    return (sixteenth * sixteenth * sixteenth * second - 1) * square(t);
}

/// It falls for nine tenths of the cycle, and returns along two parabolas.
Value smoothSaw(Value t) {
    const Value sinceLowest = t - 0.9;
    const Value untilHighest = 1 - t;
    const Value rising =
        ifLess(t, 0.95, mulAdd(sinceLowest * sinceLowest, 400, -1), mulAdd(untilHighest * untilHighest, -400, 1));
    return ifLess(t, 0.9, mulAdd(t, -20.0 / 9, 1), rising);
}

} // namespace contour

class Lfo : public KernelObject {
public:
    explicit Lfo(const Setup& setup) : KernelObject(setup, kernelFor(dsp::Shape::Sine)) {
        for (const Atom& argument : setup.arguments) {
            if (argument.isNumber())
                setSteadyInput(0, argument.number());
            else if (const auto shape = dsp::shapeNamed(argument.symbol().text()))
                setKernel(kernelFor(*shape));
            else
                throw BadArguments(unknownShape(argument));
        }
        jump(0);
    }

    static Class declare() {
        return Declare<Lfo>("lfo~", "Plays an exact shape for modulation, with no ripple at its corners.")
            .addition()
            .argument("shape", Arg::Any, "sine, square, saw, ramp, triangle, smoothsquare or smoothsaw.")
            .argument("frequency", Arg::Any, "The first frequency, in hertz.")
            .signalInlet("frequency", "Cycles per second. A negative frequency runs backward.")
            .on<&Lfo::setShape>("shape name", "Changes the shape, and keeps the phase.")
            .inlet("phase", "The place in the cycle.")
            .on<&Lfo::jump>("float", "Jumps to a phase, from 0 to 1, at the start of the next block.")
            .signalOutlet("out", "The shape, from -1 to 1.");
    }

private:
    enum Slot { Phase, SlotCount };

    static std::string unknownShape(Atom name) {
        return fmt::format("the shape must be sine, square, saw, ramp, triangle, smoothsquare or smoothsaw, not '{}'",
                           formatAtom(name));
    }

    /// The slot is half a cycle ahead, so that as a signed integer it rises through the whole cycle.
    template <Value (*Contour)(Value)> static void define(dsp::Trace& trace) {
        trace.output(0, Contour(mulAdd(fromInteger(trace.phase(Phase, trace.input(0))), 0x1p-32, 0.5)));
    }
    void jump(double cycles) { setPhase(Phase, cycles + 0.5); }

    static dsp::Kernel kernelFor(dsp::Shape shape) {
        using namespace contour;
        constexpr std::array<void (*)(dsp::Trace&), 7> definitions{
            define<sine>,     define<square>,       define<saw>,      define<ramp>,
            define<triangle>, define<smoothSquare>, define<smoothSaw>};
        return {.inputs = 1, .outputs = 1, .slots = SlotCount, .define = definitions[static_cast<std::size_t>(shape)]};
    }

    void setShape(Symbol name) {
        if (const auto shape = dsp::shapeNamed(name.text()))
            setKernel(kernelFor(*shape));
        else
            error("{}", unknownShape(name));
    }
};

} // namespace

void addLowFrequencyOscillator(Registry& registry) {
    registry.add(Lfo::declare());
}

} // namespace cordage::objects
