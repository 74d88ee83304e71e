#pragma once

#include "objects/analysis/Spectrum.h"

namespace cordage::objects {

/// A sinusoid: the real part of phasor * exp(2 pi i bin t / N), with t counted from the start of the window.
struct Peak {
    double bin = 0;
    std::complex<double> phasor{};
    double amplitude = 0;
};

/// Explains a spectrum as a sum of steady sinusoids. Each is measured with the others taken out, so partials that
/// are little more than two bins apart still come out right.
class PeakFinder {
public:
    /// The loudest come first. They are valid until the next call.
    std::span<const Peak> find(const Bins& bins, std::size_t most, double highestBin);
    std::span<const Peak> peaks() const { return peaks_; }

private:
    bool standsOut(std::size_t bin) const;
    Peak measure(std::size_t bin) const;
    void mix(const Peak& peak, double sign);

    /// What the peaks so far do not explain.
    std::vector<std::complex<double>> rest_;
    std::vector<float> powers_;
    std::vector<std::size_t> candidates_;
    std::vector<bool> taken_;
    std::vector<Peak> peaks_;
};

} // namespace cordage::objects
