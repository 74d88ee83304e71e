#pragma once

#include <array>
#include <complex>
#include <span>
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

/// Runs a PoleZero as a chain of biquads.
class PoleZeroFilter {
public:
    /// Moves to the design in a straight line. Stable denominators form a triangle, so all on the way are stable.
    void moveTo(const PoleZero& design, int samples);
    void clear();
    void process(std::span<const float> in, std::span<float> out);

private:
    /// Of 1 / z and 1 / z^2: first in the numerator, then in the denominator.
    using Coefficients = std::array<double, 4>;
    struct Section {
        Coefficients now{}, target{};
        double lastIn = 0, earlierIn = 0, lastOut = 0, earlierOut = 0;
    };
    void glide();

    std::array<Section, PoleZero::maxRoots> sections_{};
    std::size_t count_ = 0;
    std::size_t targetCount_ = 0;
    double gain_ = 1;
    double targetGain_ = 1;
    int remaining_ = 0;
};

} // namespace cordage::dsp
