#pragma once

#include <cstdint>

namespace cordage::dsp {

class Tracer;

/// A 32-bit sample inside a kernel. Arithmetic on it computes nothing: it records what to compute, and the compiler
/// then runs that along time or across voices, on precompiled vector loops or as machine code, with the same bits.
class Value {
public:
    Value(double constant = 0) : constant_(static_cast<float>(constant)) {}
    /// A constant for the integer operations below.
    static Value integer(std::int32_t constant);

    /// Whether it holds still for a whole block. Whatever follows from steady values alone is computed only when
    /// a message changes one of them.
    bool isSteady() const { return steady_; }

private:
    friend class Tracer;
    Tracer* tracer_ = nullptr;
    int id_ = -1;
    float constant_ = 0;
    bool steady_ = true;
};

Value operator+(Value a, Value b);
Value operator-(Value a, Value b);
Value operator*(Value a, Value b);
/// IEEE division: test for zero with ifEqual where infinity is not wanted.
Value operator/(Value a, Value b);
Value operator-(Value a);
/// a * b + c in one step.
Value mulAdd(Value a, Value b, Value c);
Value abs(Value a);
Value sqrt(Value a);
Value floor(Value a);
Value trunc(Value a);
/// Halves go to the even neighbour.
Value round(Value a);
/// With a NaN on either side, both give `b`.
Value min(Value a, Value b);
Value max(Value a, Value b);
/// NaN gives `low`; if the limits cross, the result is `high`.
Value clamp(Value a, Value low, Value high);

Value ifLess(Value a, Value b, Value then, Value otherwise);
Value ifLessOrEqual(Value a, Value b, Value then, Value otherwise);
Value ifEqual(Value a, Value b, Value then, Value otherwise);

/// cos(2 pi cycles), within 3e-7.
Value cosine(Value cycles);
/// The same for an integer phase, in which 2^32 is one cycle.
Value cosineOfPhase(Value phase);
/// Within 2 parts in 10^7; whole powers are exact.
Value exp2(Value a);
/// For positive numbers only.
Value log2(Value a);
/// Calls a pure function for each sample. It is not vectorised, so keep it for what the above cannot express.
Value call(float (*function)(float, float), Value a, Value b = {});

/// Truncates a float to an integer, saturating; and back.
Value toInteger(Value a);
Value fromInteger(Value a);
/// These read their operands' bits as integers, and wrap round. Shift counts act modulo 32.
Value integerAdd(Value a, Value b);
Value integerMultiply(Value a, Value b);
Value bitAnd(Value a, Value b);
Value bitOr(Value a, Value b);
Value bitXor(Value a, Value b);
Value shiftLeft(Value a, Value count);
Value shiftRight(Value a, Value count); ///< keeps the sign

} // namespace cordage::dsp
