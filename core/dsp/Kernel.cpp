#include "core/dsp/Kernel.h"

#include "core/dsp/kernel/Tracer.h"

namespace cordage::dsp {

Value Trace::parameter(int slot) {
    return tracer_.recordOnce(Op::Parameter, firstSlot_ + slot);
}

Value Trace::previous(int slot) {
    return tracer_.recordOnce(Op::Previous, firstSlot_ + slot);
}

void Trace::keep(int slot, Value next) {
    previous(slot); // the old value must be read before it is replaced, even if it is asked for only later
    tracer_.record(Op::Keep, firstSlot_ + slot, {next});
}

Value Trace::delayed(int slot, Value x) {
    return tracer_.record(Op::Delay, firstSlot_ + slot, {x});
}

Value Trace::onePole(int slot, Value x, Value a) {
    return tracer_.record(Op::OnePole, firstSlot_ + slot, {x, a});
}

Trace::History Trace::twoPole(int firstSlot, Value x, Value a1, Value a2) {
    const Value now = tracer_.record(Op::TwoPoleWithHistory, firstSlot_ + firstSlot, {x, a1, a2});
    return {now, Tracer::result(now, 1), Tracer::result(now, 2)};
}

Complex Trace::complexPole(int firstSlot, Complex x, Complex a) {
    const Value real =
        tracer_.record(Op::ComplexPole, firstSlot_ + firstSlot, {x.real, x.imaginary, a.real, a.imaginary});
    return {real, Tracer::result(real, 1)};
}

Value Trace::holdUnlessLess(int slot, Value x, Value a, Value b) {
    return tracer_.record(Op::Hold, firstSlot_ + slot, {x, a, b});
}

Value Trace::phase(int slot, Value hertz) {
    const double period = 1 / format_.sampleRate;
    const Value cycles = hertz * period;
    Value step = Tracer::compute(Op::PhaseStep, {cycles});
    if (hertz.isSteady()) {
        // A steady pitch can afford to win back what single precision has rounded off, which would add up to a drift.
        const double periodError = period - static_cast<float>(period);
        const Value lost = mulAdd(hertz, periodError, mulAdd(hertz, period, -cycles));
        const Value wrapped = (cycles - round(cycles)) * 0x1p32;
        const Value remainder = mulAdd(wrapped - round(wrapped), 0x1p-32, lost);
        step = integerAdd(step, Tracer::compute(Op::PhaseStep, {remainder}));
    }
    return tracer_.record(Op::Phase, firstSlot_ + slot, {step});
}

Value Trace::countdown(int slot) {
    return tracer_.record(Op::Countdown, firstSlot_ + slot);
}

Value Trace::congruential(int slot, std::int32_t multiplier, std::int32_t increment) {
    return tracer_.record(Op::Congruential, firstSlot_ + slot, {Value::integer(multiplier), Value::integer(increment)});
}

} // namespace cordage::dsp
