#pragma once

#include "objects/analysis/Spectrum.h"

#include <array>

namespace cordage::objects {

/// Bands that are evenly spaced at the bottom of the spectrum and proportionally above. All in bins.
struct Band {
    double centre = 0;
    double halfWidth = 0;
};

struct BandLayout {
    std::size_t count = 11;
    double semitones = 6;
    double leastWidth = 1.5;
    double overlap = 1;
    double firstBin = 1;

    /// As many as fit under the Nyquist frequency.
    std::vector<Band> bands(std::size_t windowSize) const;
};

/// The square root of the amplitude in a band, on a scale where a full sinusoid gives about 70.
double loudnessIn(const Band& band, const Bins& bins);

/// Hears an attack where the bands together outgrow what they have lately had.
class AttackDetector {
public:
    struct Settings {
        /// Growth must rise above the high one, and then fall to the low one.
        double lowThreshold = 2.5;
        double highThreshold = 5;
        /// A band's peak masks it for this many frames, and then shrinks by this factor in each.
        int maskFrames = 4;
        double maskDecay = 0.7;
        /// Growth is measured against the mask of this many frames ago.
        int attackFrames = 1;
        /// Growth is measured in loudness, and not in amplitude.
        bool byLoudness = false;
    };

    explicit AttackDetector(std::size_t bands);

    /// Takes a frame. Returns whether an attack has just finished growing.
    bool step(const Settings& settings, std::span<const double> loudness);
    /// The greatest loudness of each band, and the greatest growth, during the latest attack.
    std::span<const double> attack() const { return attack_; }
    double growth() const { return growth_; }

private:
    static constexpr std::size_t framesKept = 16;
    struct Mask {
        /// A ring, by the frame's number.
        std::array<double, framesKept> levels{};
        int age = 0;
    };

    std::vector<Mask> masks_;
    std::vector<double> attack_;
    std::size_t frame_ = 0;
    double growth_ = 0;
    bool growing_ = false;
};

} // namespace cordage::objects
