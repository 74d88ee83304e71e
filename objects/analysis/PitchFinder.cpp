#include "objects/analysis/PitchFinder.h"

#include <algorithm>
#include <cmath>

namespace cordage::objects {
namespace {

/// Below this many bins the window cannot tell a tone's harmonics apart.
constexpr double lowestFundamental = 1.8;

struct HarmonicMatch {
    double number;
    /// 1 right on the harmonic, and 0 if too far from it.
    double closeness;
};

HarmonicMatch matchHarmonic(double bin, double fundamental) {
    const double ratio = bin / fundamental;
    const double number = std::max(1.0, std::floor(ratio + 0.5));
    const double miss = (ratio - number) / std::min(0.04 + 0.02 * number, 0.2);
    return {number, std::max(0.0, 1 - miss * miss)};
}

} // namespace

void PitchFinder::begin(std::span<const Peak> peaks) {
    partials_.clear();
    for (const Peak& peak : peaks)
        partials_.push_back({peak.bin, peak.amplitude, std::pow(peak.amplitude, amplitudeExponent)});
}

/// An octave too low explains the same peaks, but as higher harmonics, which count for less.
double PitchFinder::score(double fundamental) const {
    const double slack = std::max(halfWeightHarmonic - 1, 0.1);
    double sum = 0;
    for (const Partial& partial : partials_) {
        const HarmonicMatch match = matchHarmonic(partial.bin, fundamental);
        sum += partial.weight * match.closeness * slack / (slack + match.number - 1);
    }
    return sum;
}

/// By least squares, trusting each harmonic as far as it is loud.
PitchFinder::Tone PitchFinder::fit(double fundamental) const {
    double moment = 0;
    double inertia = 0;
    double power = 0;
    for (const Partial& partial : partials_) {
        const HarmonicMatch match = matchHarmonic(partial.bin, fundamental);
        const double share = partial.amplitude * partial.amplitude / 2 * match.closeness;
        moment += share * match.number * partial.bin;
        inertia += share * match.number * match.number;
        power += share;
    }
    return {inertia > 0 ? moment / inertia : fundamental, power};
}

std::optional<PitchFinder::Tone> PitchFinder::next(double leastPower) {
    // One of the loudest peaks will be one of the lowest harmonics.
    constexpr std::size_t peaksTried = 6;
    constexpr int harmonicsTried = 10;
    double best = 0;
    double bestScore = 0;
    for (const Partial& partial : std::span(partials_).first(std::min(partials_.size(), peaksTried))) {
        for (int harmonic = 1; harmonic <= harmonicsTried && partial.bin / harmonic >= lowestFundamental; ++harmonic) {
            if (const double value = score(partial.bin / harmonic); value > bestScore) {
                bestScore = value;
                best = partial.bin / harmonic;
            }
        }
    }
    if (best == 0)
        return {};
    const Tone tone = fit(fit(best).bin);
    if (tone.power < leastPower)
        return {};
    std::erase_if(partials_,
                  [&](const Partial& partial) { return matchHarmonic(partial.bin, tone.bin).closeness > 0; });
    return tone;
}

} // namespace cordage::objects
