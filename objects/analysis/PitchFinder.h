#pragma once

#include "objects/analysis/PeakFinder.h"

#include <optional>

namespace cordage::objects {

/// Finds the fundamental whose harmonics best account for some peaks. It need not be among them.
class PitchFinder {
public:
    /// The harmonic that counts half as much as the fundamental.
    double halfWeightHarmonic = 7;
    /// A peak counts by its amplitude to this power.
    double amplitudeExponent = 0.5;

    struct Tone {
        double bin = 0;
        /// The mean square of its harmonics.
        double power = 0;
    };

    /// The loudest must come first.
    void begin(std::span<const Peak> peaks);
    /// The best fundamental for the peaks that no earlier one has claimed, if its harmonics have this much power.
    std::optional<Tone> next(double leastPower);

private:
    struct Partial {
        double bin, amplitude, weight;
    };
    double score(double fundamental) const;
    Tone fit(double fundamental) const;

    std::vector<Partial> partials_;
};

} // namespace cordage::objects
