#pragma once

#include "core/dsp/waves/Shape.h"

#include <span>
#include <vector>

namespace cordage::dsp {

/// amplitude * sin(2 pi (harmonic * t + phase)), for t from 0 to 1.
struct Partial {
    int harmonic = 1;
    double amplitude = 0;
    double phase = 0;
};

/// The first terms of the Fourier series of a shape that swings from -1 to 1, not counting those that are zero.
/// Empty for the smoothed shapes.
std::vector<Partial> partialsOf(Shape shape, int count);

/// Tapers the partials by Lanczos's sinc(harmonic / (highest + 1)), which takes the overshoot off jumps.
void applySigma(std::span<Partial> partials);

/// Writes the sum, which repeats every `period` points.
void sumPartials(std::span<const Partial> partials, std::size_t period, std::span<float> points);

/// Rounds to the levels of a signed integer, and saturates as that would.
void reduceToBits(std::span<float> points, int bits);

} // namespace cordage::dsp
