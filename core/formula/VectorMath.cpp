#include "core/formula/VectorMath.h"

#include <cmath>
#include <initializer_list>
#include <limits>
#include <numbers>

namespace cordage::formula {
namespace {

using dsp::Value;

/// The highest power comes first.
Value polynomial(Value x, std::initializer_list<double> coefficients) {
    Value sum = *coefficients.begin();
    for (const double* coefficient = coefficients.begin() + 1; coefficient != coefficients.end(); ++coefficient)
        sum = mulAdd(sum, x, *coefficient);
    return sum;
}

/// An angle as a count of quarter turns, and the sine and cosine of what is left over.
struct Quadrant {
    Value quarters, sine, cosine;
};

Quadrant quadrantOf(Value angle) {
    constexpr double quarter = std::numbers::pi / 2;
    constexpr double coarse = static_cast<float>(quarter);
    const Value quarters = round(angle * (1 / quarter));
    const Value rest = mulAdd(quarters, coarse - quarter, mulAdd(quarters, -coarse, angle));
    // A huge angle leaves too much over. NaN must pass, so this is not clamp().
    const Value x = min(1, max(-1, rest));
    const Value square = x * x;
    return {toInteger(quarters),
            mulAdd(x * square, polynomial(square, {1.0 / 362880, -1.0 / 5040, 1.0 / 120, -1.0 / 6}), x),
            polynomial(square, {1.0 / 40320, -1.0 / 720, 1.0 / 24, -1.0 / 2, 1})};
}

Value ifOdd(Value count, Value then, Value otherwise) {
    return ifEqual(fromInteger(bitAnd(count, Value::integer(1))), 0, otherwise, then);
}

Value sineAfter(const Quadrant& rest, Value quarters) {
    const Value signBit = shiftLeft(bitAnd(quarters, Value::integer(2)), Value::integer(30));
    return bitXor(ifOdd(quarters, rest.cosine, rest.sine), signBit);
}

} // namespace

Value sineOfAngle(Value angle) {
    const Quadrant quadrant = quadrantOf(angle);
    return sineAfter(quadrant, quadrant.quarters);
}

Value cosineOfAngle(Value angle) {
    const Quadrant quadrant = quadrantOf(angle);
    return sineAfter(quadrant, integerAdd(quadrant.quarters, Value::integer(1)));
}

Value tangentOfAngle(Value angle) {
    const auto [quarters, sine, cosine] = quadrantOf(angle);
    return ifOdd(quarters, -cosine, sine) / ifOdd(quarters, sine, cosine);
}

Value hyperbolicTangent(Value x) {
    // Near 0 the exponential form would cancel its own digits.
    const Value square = x * x;
    const Value near = mulAdd(x * square, polynomial(square, {62.0 / 2835, -17.0 / 315, 2.0 / 15, -1.0 / 3}), x);
    const Value far = 1 - 2 / (exp2(min(abs(x), 10) * (2 * std::numbers::log2e)) + 1);
    return ifLess(0.3, abs(x), withSignOf(far, x), near);
}

Value logarithm(Value x, double base) {
    constexpr double infinity = std::numeric_limits<double>::infinity();
    const Value notPositive = ifEqual(x, 0, -infinity, std::numeric_limits<double>::quiet_NaN());
    return ifLess(0, x, ifLess(x, infinity, log2(x) * (1 / std::log2(base)), x), notPositive);
}

Value wholePower(Value x, int exponent) {
    if (exponent < 0)
        return 1 / wholePower(x, -exponent);
    if (exponent < 2)
        return exponent == 0 ? Value(1) : x;
    const Value half = wholePower(x, exponent / 2);
    return exponent % 2 == 0 ? half * half : half * half * x;
}

Value withSignOf(Value magnitude, Value sign) {
    return bitOr(abs(magnitude), bitAnd(sign, Value::integer(std::numeric_limits<std::int32_t>::min())));
}

} // namespace cordage::formula
