#pragma once

#include <cstddef>

/// The vector loops round FFTW's interleaved complex transform. Counts are powers of two.
namespace cordage::dsp::spectrum {

void interleave(std::size_t count, const float* real, const float* imaginary, float* pairs);
void deinterleave(std::size_t count, const float* pairs, float* real, float* imaginary);

/// The cosine and sine of pi k / count, for each k below `count`.
struct Turns {
    std::size_t count = 0;
    const float* cosine = nullptr;
    const float* sine = nullptr;
};

/// `pairs` is the transform of a real signal taken as `count` complex numbers, with its first bin repeated at the end.
/// Gives the signal's own first `count` bins.
void untangle(const Turns& turns, const float* pairs, float* real, float* imaginary);
/// The reverse, times two: from `count` + 1 bins to `count` pairs.
void tangle(const Turns& turns, const float* real, const float* imaginary, float* pairs);

} // namespace cordage::dsp::spectrum
