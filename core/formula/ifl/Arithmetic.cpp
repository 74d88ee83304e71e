#include "core/formula/ifl/Arithmetic.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstdlib>

namespace cordage::formula::ifl {
namespace {

// An int has 32 bits, but `t` outgrows them after half a day, so whatever cannot overflow is done in 64.
std::int64_t wide(double integer) {
    return static_cast<std::int64_t>(integer);
}

std::uint32_t low(double integer) {
    return static_cast<std::uint32_t>(wide(integer));
}

double wrapped(std::uint32_t bits) {
    return static_cast<std::int32_t>(bits);
}

double saturated(double number) {
    return std::isnan(number) ? 0 : static_cast<std::int32_t>(std::clamp<double>(number, INT32_MIN, INT32_MAX));
}

constexpr std::array cFunctions{
    Function{"int+", 2, true, [](double a, double b) { return wrapped(low(a) + low(b)); }},
    Function{"int-", 2, true, [](double a, double b) { return wrapped(low(a) - low(b)); }},
    Function{"int*", 2, true, [](double a, double b) { return wrapped(low(a) * low(b)); }},
    Function{"int/", 2, true,
             [](double a, double b) { return b == 0 ? 0 : static_cast<double>(std::div(wide(a), wide(b)).quot); }},
    Function{"int<<", 2, true, [](double a, double b) { return wrapped(low(a) << (low(b) & 31)); }},
    Function{"int>>", 2, true, [](double a, double b) { return static_cast<double>(wide(a) >> (low(b) & 31)); }},
    Function{"double/", 2, false, [](double a, double b) { return a / b; }},
    Function{"(int)", 1, false, [](double a, double) { return saturated(a); }},
    Function{"fabs", 1, false, [](double a, double) { return std::fabs(a); }},
    Function{"fmin", 2, false, [](double a, double b) { return std::fmin(a, b); }},
    Function{"fmax", 2, false, [](double a, double b) { return std::fmax(a, b); }},
    Function{"exp2", 1, false, [](double a, double) { return std::exp2(a); }},
    Function{"log2", 1, false, [](double a, double) { return std::log2(a); }},
};

} // namespace

const Function* findCFunction(std::string_view name) {
    const auto* found = std::ranges::find(cFunctions, name, &Function::name);
    return found != cFunctions.end() ? found : findFunction(name);
}

} // namespace cordage::formula::ifl
