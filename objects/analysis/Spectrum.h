#pragma once

#include "core/dsp/Fourier.h"

#include <complex>
#include <vector>

namespace cordage::objects {

/// Bins 0 to N/2 under a Hann window, scaled so that a sinusoid in the middle of a bin shows its amplitude there.
using Bins = std::vector<std::complex<float>>;

/// Applies the window to an unwindowed transform. All three have N/2 + 1 bins.
void applyHann(Bins& bins, std::span<const float> real, std::span<const float> imaginary);

/// A window size as a user gave it: the power of two at or below it, within limits.
std::size_t windowSize(double asked, std::size_t least, std::size_t most = std::size_t{1} << 20);

/// The latest samples of a signal, and their spectrum. Only making one allocates.
class SlidingSpectrum {
public:
    explicit SlidingSpectrum(std::size_t size);

    std::size_t size() const { return ring_.size(); }
    /// NaN, infinity and other samples too large to square count as silence.
    void push(std::span<const float> samples);

    void analyse();
    const Bins& bins() const { return bins_; }
    /// The mean square under the window.
    double power() const { return power_; }

private:
    dsp::Fourier fourier_;
    std::vector<float> ring_;
    std::size_t oldest_ = 0;
    std::vector<float> weights_, frame_, real_, imaginary_;
    Bins bins_;
    double power_ = 0;
};

} // namespace cordage::objects
