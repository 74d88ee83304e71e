#pragma once

#include <bit>
#include <cmath>
#include <span>

namespace cordage::dsp {

/// The part of a phase that is less than a cycle, from 0 to just under 1. What is not a number gives 0.
inline double withinCycle(double phase) {
    const double fraction = phase - std::floor(phase);
    return fraction < 1 ? fraction : 0;
}

/// How many of an array's points make one cycle: all, unless it has the three guard points that tabosc4~ needs.
inline std::size_t cycleLength(std::size_t points) {
    return points >= 7 && std::has_single_bit(points - 3) ? points - 3 : points;
}

/// Lagrange's cubic through points at -1, 0, 1 and 2.
template <class Real> Real cubicThrough(Real before, Real at, Real next, Real last, Real u) {
    return u * (u - 1) * (last * (u + 1) - before * (u - 2)) * Real(1.0 / 6) +
           (u + 1) * (u - 2) * (at * (u - 1) - next * u) * Real(0.5);
}

enum class Lookup { Truncate, Linear, SmallAngle, FourPoint };

/// Reads one cycle, which is not empty, at any phase. SmallAngle is right only for a sinusoid whose length is a
/// multiple of four, since it takes the slope from a quarter of a cycle ahead.
double lookUp(std::span<const float> cycle, double phase, Lookup method);

} // namespace cordage::dsp
