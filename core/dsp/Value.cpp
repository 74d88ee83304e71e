#include "core/dsp/Value.h"

#include "core/dsp/kernel/Tracer.h"

#include <bit>

namespace cordage::dsp {

Value Value::integer(std::int32_t constant) {
    Value value;
    value.constant_ = std::bit_cast<float>(constant);
    return value;
}

Value operator+(Value a, Value b) {
    return Tracer::compute(Op::Add, {a, b});
}

Value operator-(Value a, Value b) {
    return Tracer::compute(Op::Subtract, {a, b});
}

Value operator*(Value a, Value b) {
    return Tracer::compute(Op::Multiply, {a, b});
}

Value operator/(Value a, Value b) {
    return Tracer::compute(Op::Divide, {a, b});
}

Value mulAdd(Value a, Value b, Value c) {
    return Tracer::compute(Op::MulAdd, {a, b, c});
}

Value abs(Value a) {
    return Tracer::compute(Op::Abs, {a});
}

Value sqrt(Value a) {
    return Tracer::compute(Op::Sqrt, {a});
}

Value floor(Value a) {
    return Tracer::compute(Op::Floor, {a});
}

Value trunc(Value a) {
    return Tracer::compute(Op::Trunc, {a});
}

Value round(Value a) {
    return Tracer::compute(Op::Round, {a});
}

Value min(Value a, Value b) {
    return Tracer::compute(Op::Min, {a, b});
}

Value max(Value a, Value b) {
    return Tracer::compute(Op::Max, {a, b});
}

Value ifLess(Value a, Value b, Value then, Value otherwise) {
    return Tracer::compute(Op::IfLess, {a, b, then, otherwise});
}

Value ifLessOrEqual(Value a, Value b, Value then, Value otherwise) {
    return Tracer::compute(Op::IfLessOrEqual, {a, b, then, otherwise});
}

Value ifEqual(Value a, Value b, Value then, Value otherwise) {
    return Tracer::compute(Op::IfEqual, {a, b, then, otherwise});
}

Value cosine(Value cycles) {
    return Tracer::compute(Op::Cosine, {cycles});
}

Value cosineOfPhase(Value phase) {
    return Tracer::compute(Op::CosineOfPhase, {phase});
}

Value exp2(Value a) {
    return Tracer::compute(Op::Exp2, {a});
}

Value log2(Value a) {
    return Tracer::compute(Op::Log2, {a});
}

Value toInteger(Value a) {
    return Tracer::compute(Op::ToInteger, {a});
}

Value fromInteger(Value a) {
    return Tracer::compute(Op::FromInteger, {a});
}

Value integerAdd(Value a, Value b) {
    return Tracer::compute(Op::IntegerAdd, {a, b});
}

Value integerMultiply(Value a, Value b) {
    return Tracer::compute(Op::IntegerMultiply, {a, b});
}

Value bitAnd(Value a, Value b) {
    return Tracer::compute(Op::And, {a, b});
}

Value bitOr(Value a, Value b) {
    return Tracer::compute(Op::Or, {a, b});
}

Value bitXor(Value a, Value b) {
    return Tracer::compute(Op::Xor, {a, b});
}

Value shiftLeft(Value a, Value count) {
    return Tracer::compute(Op::ShiftLeft, {a, count});
}

Value shiftRight(Value a, Value count) {
    return Tracer::compute(Op::ShiftRight, {a, count});
}

Value operator-(Value a) {
    return bitXor(a, -0.0);
}

Value clamp(Value a, Value low, Value high) {
    return min(max(a, low), high);
}

Value call(float (*function)(float, float), Value a, Value b) {
    return Tracer::compute(Op::Call, {a, b}, function);
}

} // namespace cordage::dsp
