#pragma once

#include <span>

namespace cordage::dsp {

// Vector loops for processors. The spans need no alignment; the first one gives the length.

/// sum += term
void accumulate(std::span<float> sum, std::span<const float> term);

/// Copies, with 0 in place of NaN and of magnitudes below 2^-63 or from 2^65 up.
void copyFlushed(std::span<float> to, std::span<const float> from);

} // namespace cordage::dsp
