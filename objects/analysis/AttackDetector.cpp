#include "objects/analysis/AttackDetector.h"

#include <algorithm>
#include <cmath>

namespace cordage::objects {

std::vector<Band> BandLayout::bands(std::size_t windowSize) const {
    const double ratio = std::exp2(semitones / 12);
    const double share = (ratio - 1) / (ratio + 1);
    std::vector<Band> bands;
    for (double centre = firstBin; bands.size() < count && centre <= static_cast<double>(windowSize) / 2;) {
        const double halfWidth = std::max(leastWidth / 2, centre * share);
        bands.push_back({centre, halfWidth});
        // With no overlap, the next band's lower edge is this one's upper edge.
        const double touching = std::max(centre + halfWidth + leastWidth / 2, (centre + halfWidth) / (1 - share));
        centre += (touching - centre) / overlap;
    }
    return bands;
}

double loudnessIn(const Band& band, const Bins& bins) {
    const double reach = 2 * band.halfWidth;
    const auto first = static_cast<std::size_t>(std::max(0.0, std::ceil(band.centre - reach)));
    const auto last = static_cast<std::size_t>(std::min(band.centre + reach, static_cast<double>(bins.size() - 1)));
    double power = 0;
    for (std::size_t bin = first; bin <= last; ++bin)
        power += std::norm(bins[bin]) * std::max(0.0, 1 - std::abs(static_cast<double>(bin) - band.centre) / reach);
    constexpr double windowBandwidth = 1.5;
    return 70 * std::sqrt(std::sqrt(power / windowBandwidth));
}

AttackDetector::AttackDetector(std::size_t bands) : masks_(bands), attack_(bands) {}

bool AttackDetector::step(const Settings& settings, std::span<const double> loudness) {
    // Keeps the faintest noise after silence from being boundless growth.
    constexpr double faintest = 0.1;
    const auto back = static_cast<std::size_t>(std::clamp(settings.attackFrames, 1, static_cast<int>(framesKept)));
    ++frame_;
    double growth = 0;
    for (std::size_t band = 0; band < masks_.size(); ++band) {
        Mask& mask = masks_[band];
        const double before = mask.levels[(frame_ - back) % framesKept];
        const double level = settings.byLoudness ? loudness[band] : loudness[band] * loudness[band];
        growth += std::max(0.0, level - before) / (before + faintest);

        const double last = mask.levels[(frame_ - 1) % framesKept];
        const double held = mask.age < settings.maskFrames ? last : last * settings.maskDecay;
        mask.age = level >= held ? 0 : std::min(mask.age + 1, settings.maskFrames);
        mask.levels[frame_ % framesKept] = std::max(level, held);
    }

    if (!growing_ && growth <= settings.highThreshold)
        return false;
    if (!growing_) {
        std::ranges::fill(attack_, 0);
        growth_ = 0;
    }
    growth_ = std::max(growth_, growth);
    for (std::size_t band = 0; band < attack_.size(); ++band)
        attack_[band] = std::max(attack_[band], loudness[band]);
    growing_ = !growing_ || growth > settings.lowThreshold;
    return !growing_;
}

} // namespace cordage::objects
