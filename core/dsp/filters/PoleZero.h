#pragma once

#include <complex>
#include <vector>

namespace cordage::dsp {

using Root = std::complex<double>;

/// H(z) = gain * product(1 - zero / z) / product(1 - pole / z). A root off the real axis stands for its conjugate too.
struct PoleZero {
    static constexpr std::size_t maxRoots = 32;
    static constexpr double maxPoleRadius = 0.99999;
    static constexpr double maxZeroRadius = 100;

    std::vector<Root> poles{};
    std::vector<Root> zeros{};
    double gain = 1;

    /// |H| at a frequency in cycles per sample.
    double magnitude(double frequency) const;
    /// The greatest magnitude at any frequency.
    double peak() const;

    /// The paths of the roots of product(z - pole) + k product(z - zero), as k goes from 0 to `lastGain`. These are
    /// the poles of a feedback loop with gain k around the filter.
    std::vector<std::vector<Root>> locus(double lastGain) const;
};

} // namespace cordage::dsp
