#include "core/formula/Functions.h"

#include "core/dsp/Units.h"
#include "core/formula/VectorMath.h"
#include "core/message/Atom.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>

namespace cordage::formula {
namespace {

using dsp::Value;

constexpr double infinite = std::numeric_limits<double>::infinity();

/// Lets the tables below give a function of one operand where one of two is stored.
template <class Lambda, class Number> Number applyTo(Number a, [[maybe_unused]] Number b) {
    if constexpr (std::is_invocable_v<Lambda, Number>)
        return static_cast<Number>(Lambda{}(a));
    else
        return static_cast<Number>(Lambda{}(a, b));
}

template <class Exact> constexpr Function real(std::string_view name, Exact /*exact*/) {
    return {.name = name,
            .arity = std::is_invocable_v<Exact, double> ? 1 : 2,
            .exact = applyTo<Exact, double>,
            .single = [](float a, float b) { return static_cast<float>(applyTo<Exact, double>(a, b)); }};
}

template <class Exact, class Vector> constexpr Function real(std::string_view name, Exact exact, Vector /*vector*/) {
    Function function = real(name, exact);
    function.vector = applyTo<Vector, Value>;
    return function;
}

template <class... Forms> constexpr Function typed(std::string_view name, Forms... forms) {
    Function function = real(name, forms...);
    function.keepsIntegers = true;
    return function;
}

/// Adding 0 turns -0, which no integer is, into 0.
double wholePart(double number) {
    return std::trunc(number) + 0.0;
}

std::int64_t bitsOf(double number) {
    constexpr double limit = 0x1p62;
    return std::isnan(number) ? 0 : static_cast<std::int64_t>(std::clamp(number, -limit, limit));
}

int shiftedLeft(double number, double count) {
    return static_cast<int>(static_cast<std::uint32_t>(bitsOf(number)) << (toInt(count) & 31));
}

template <Value (*Operation)(Value, Value)>
constexpr auto onBits = [](Value a, Value b) { return fromInteger(Operation(toInteger(a), toInteger(b))); };

Value isTrue(Value a) {
    return ifLessOrEqual(1, abs(a), 1, 0);
}

double factorial(double number) {
    constexpr int firstToOverflow = 171;
    double product = 1;
    for (int factor = std::min(toInt(number), firstToOverflow); factor > 1; --factor)
        product *= factor;
    return product;
}

// clang-format off
constexpr std::array functionTable{
    typed("<", [](double a, double b) { return a < b; }, [](Value a, Value b) { return ifLess(a, b, 1, 0); }),
    typed(">", [](double a, double b) { return a > b; }, [](Value a, Value b) { return ifLess(b, a, 1, 0); }),
    typed("<=", [](double a, double b) { return a <= b; }, [](Value a, Value b) { return ifLessOrEqual(a, b, 1, 0); }),
    typed(">=", [](double a, double b) { return a >= b; }, [](Value a, Value b) { return ifLessOrEqual(b, a, 1, 0); }),
    typed("==", [](double a, double b) { return a == b; }, [](Value a, Value b) { return ifEqual(a, b, 1, 0); }),
    typed("!=", [](double a, double b) { return a != b; }, [](Value a, Value b) { return ifEqual(a, b, 0, 1); }),
    typed("!", [](double a) { return a == 0; }, [](Value a) { return ifEqual(a, 0, 1, 0); }),
    typed("&&", [](double a, double b) { return std::abs(a) >= 1 && std::abs(b) >= 1; },
          [](Value a, Value b) { return isTrue(a) * isTrue(b); }),
    typed("||", [](double a, double b) { return std::abs(a) >= 1 || std::abs(b) >= 1; },
          [](Value a, Value b) { return max(isTrue(a), isTrue(b)); }),
    typed("&", [](double a, double b) { return bitsOf(a) & bitsOf(b); }, onBits<dsp::bitAnd>),
    typed("|", [](double a, double b) { return bitsOf(a) | bitsOf(b); }, onBits<dsp::bitOr>),
    typed("^", [](double a, double b) { return bitsOf(a) ^ bitsOf(b); }, onBits<dsp::bitXor>),
    typed("<<", [](double a, double b) { return shiftedLeft(a, b); }, onBits<dsp::shiftLeft>),
    typed(">>", [](double a, double b) { return bitsOf(a) >> (toInt(b) & 31); }, onBits<dsp::shiftRight>),
    typed("~", [](double a) { return ~bitsOf(a); }, [](Value a) { return -1 - trunc(a); }),
    typed("%", [](double a, double b) { return bitsOf(b) == 0 ? 0 : bitsOf(a) % bitsOf(b); }),

    typed("int", [](double a) { return wholePart(a); }, [](Value a) { return trunc(a); }),
    typed("abs", [](double a) { return std::abs(a); }, [](Value a) { return abs(a); }),
    typed("min", [](double a, double b) { return std::min(a, b); }, [](Value a, Value b) { return min(b, a); }),
    typed("max", [](double a, double b) { return std::max(a, b); }, [](Value a, Value b) { return max(b, a); }),
    typed("isnan", [](double a) { return std::isnan(a); }, [](Value a) { return ifEqual(a, a, 0, 1); }),
    typed("finite", [](double a) { return std::isfinite(a); }, [](Value a) { return ifLess(abs(a), infinite, 1, 0); }),
    typed("isinf", [](double a) { return std::isinf(a) ? std::copysign(1, a) : 0; },
          [](Value a) { return ifEqual(abs(a), infinite, clamp(a, -1, 1), 0); }),

    real("float", [](double a) { return a; }, [](Value a) { return a; }),
    real("trunc", [](double a) { return std::trunc(a); }, [](Value a) { return trunc(a); }),
    real("imodf", [](double a) { return std::trunc(a); }, [](Value a) { return trunc(a); }),
    real("modf", [](double a) { return std::isinf(a) ? 0 : a - std::trunc(a); },
         [](Value a) { return ifEqual(a, trunc(a), 0, a - trunc(a)); }),
    real("floor", [](double a) { return std::floor(a); }, [](Value a) { return floor(a); }),
    real("ceil", [](double a) { return std::ceil(a); }, [](Value a) { return -floor(-a); }),
    real("rint", [](double a) { return std::rint(a); }, [](Value a) { return round(a); }),
    real("nearbyint", [](double a) { return std::rint(a); }, [](Value a) { return round(a); }),
    real("round", [](double a) { return std::round(a); },
         [](Value a) { return ifEqual(abs(a - trunc(a)), 0.5, a + (a - trunc(a)), round(a)); }),
    real("copysign", [](double a, double b) { return std::copysign(a, b); },
         [](Value a, Value b) { return withSignOf(a, b); }),
    real("fmod", [](double a, double b) { return std::fmod(a, b); }),
    real("remainder", [](double a, double b) { return std::remainder(a, b); }),
    real("drem", [](double a, double b) { return std::remainder(a, b); }),

    real("pow", [](double a, double b) { return std::pow(a, b); }),
    real("sqrt", [](double a) { return std::sqrt(a); }, [](Value a) { return sqrt(a); }),
    real("cbrt", [](double a) { return std::cbrt(a); }),
    real("hypot", [](double a, double b) { return std::hypot(a, b); }),
    real("exp", [](double a) { return std::exp(a); }, [](Value a) { return exp2(a * std::numbers::log2e); }),
    real("expm1", [](double a) { return std::expm1(a); }),
    real("ldexp", [](double a, double b) { return std::ldexp(a, toInt(b)); }),
    real("ln", [](double a) { return std::log(a); }, [](Value a) { return logarithm(a, std::numbers::e); }),
    real("log", [](double a) { return std::log(a); }, [](Value a) { return logarithm(a, std::numbers::e); }),
    real("log10", [](double a) { return std::log10(a); }),
    real("log1p", [](double a) { return std::log1p(a); }),
    real("fact", [](double a) { return factorial(a); }),
    real("erf", [](double a) { return std::erf(a); }),
    real("erfc", [](double a) { return std::erfc(a); }),

    real("sin", [](double a) { return std::sin(a); }, [](Value a) { return sineOfAngle(a); }),
    real("cos", [](double a) { return std::cos(a); }, [](Value a) { return cosineOfAngle(a); }),
    real("tan", [](double a) { return std::tan(a); }, [](Value a) { return tangentOfAngle(a); }),
    real("asin", [](double a) { return std::asin(a); }),
    real("acos", [](double a) { return std::acos(a); }),
    real("atan", [](double a) { return std::atan(a); }),
    real("atan2", [](double a, double b) { return std::atan2(a, b); }),
    real("sinh", [](double a) { return std::sinh(a); }),
    real("cosh", [](double a) { return std::cosh(a); }),
    real("tanh", [](double a) { return std::tanh(a); }, [](Value a) { return hyperbolicTangent(a); }),
    real("asinh", [](double a) { return std::asinh(a); }),
    real("acosh", [](double a) { return std::acosh(a); }),
    real("atanh", [](double a) { return std::atanh(a); }),

    real("mtof", [](double a) { return dsp::pitchToHertz(a); },
         [](Value a) { return ifLessOrEqual(a, -1500, 0, 440 * exp2((min(a, 1499) - 69) / 12)); }),
    real("ftom", [](double a) { return dsp::hertzToPitch(a); }),
    real("dbtorms", [](double a) { return dsp::decibelsToAmplitude(a); }),
    real("rmstodb", [](double a) { return dsp::amplitudeToDecibels(a); }),
    real("dbtopow", [](double a) { return dsp::decibelsToPower(a); }),
    real("powtodb", [](double a) { return dsp::powerToDecibels(a); }),
};
// clang-format on

} // namespace

const Function* findFunction(std::string_view name) {
    const auto* found = std::ranges::find(functionTable, name, &Function::name);
    return found != functionTable.end() ? found : nullptr;
}

} // namespace cordage::formula
