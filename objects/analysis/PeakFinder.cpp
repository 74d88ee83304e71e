#include "objects/analysis/PeakFinder.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace cordage::objects {
namespace {

/// In bins. Beyond this the window lets less than -60 dB through.
constexpr int leakageReach = 8;

/// What a sinusoid of phasor 1 puts in the bins around it.
class HannResponse {
public:
    // The formula is 0/0 in the very middle of a bin.
    explicit HannResponse(double bin) : bin_(std::abs(bin - std::round(bin)) < 1e-6 ? std::round(bin) + 1e-6 : bin) {
        const double angle = std::numbers::pi * (bin_ - std::floor(bin_));
        common_ = std::polar(std::sin(angle) / std::numbers::pi, angle);
    }

    std::complex<double> at(double bin) const {
        const double distance = bin_ - bin;
        return common_ / (distance * (1 - distance * distance));
    }

private:
    double bin_;
    std::complex<double> common_;
};

std::size_t nearestBin(const Peak& peak, std::size_t bins) {
    return std::clamp<std::size_t>(static_cast<std::size_t>(std::lround(peak.bin)), 1, bins - 2);
}

} // namespace

std::span<const Peak> PeakFinder::find(const Bins& bins, std::size_t most, double highestBin) {
    rest_.assign(bins.begin(), bins.end());
    powers_.resize(bins.size());
    std::ranges::transform(bins, powers_.begin(), [](std::complex<float> bin) { return std::norm(bin); });
    taken_.assign(bins.size(), false);
    candidates_.clear();
    candidates_.reserve(bins.size());
    peaks_.clear();

    // A steady offset would pass for a very low partial.
    if (powers_[0] > powers_[1])
        rest_[1] += rest_[0] / 2.0;
    const float floor = std::max(1e-12F, std::ranges::max(powers_) * 1e-7F);
    for (std::size_t bin = 2; bin + 1 < bins.size() && static_cast<double>(bin) < highestBin + 1; ++bin)
        if (powers_[bin] > floor && std::isfinite(powers_[bin]))
            candidates_.push_back(bin);
    const auto powerOf = [this](std::size_t bin) { return powers_[bin]; };
    std::ranges::make_heap(candidates_, {}, powerOf);

    for (; !candidates_.empty() && peaks_.size() < most; candidates_.pop_back()) {
        std::ranges::pop_heap(candidates_, {}, powerOf);
        const std::size_t bin = candidates_.back();
        if (!standsOut(bin))
            continue;
        mix(peaks_.emplace_back(measure(bin)), -1);
        taken_[bin - 1] = taken_[bin] = taken_[bin + 1] = true;
    }
    constexpr int refinements = 3;
    for (int round = 0; round < refinements; ++round) {
        for (Peak& peak : peaks_) {
            mix(peak, 1);
            peak = measure(nearestBin(peak, bins.size()));
            mix(peak, -1);
        }
    }
    std::erase_if(peaks_, [&](const Peak& peak) {
        return !(peak.bin <= highestBin && peak.amplitude * peak.amplitude > floor && std::isfinite(peak.amplitude));
    });
    std::ranges::sort(peaks_, std::greater(), &Peak::amplitude);
    return peaks_;
}

/// A bin that is not a summit of the spectrum may only be the skirt of a sinusoid that is not quite steady.
bool PeakFinder::standsOut(std::size_t bin) const {
    const double power = std::norm(rest_[bin]);
    if (taken_[bin] || power < 0.25 * powers_[bin])
        return false;
    if (powers_[bin] >= powers_[bin - 1] && powers_[bin] >= powers_[bin + 1])
        return true;
    const std::size_t first = bin - std::min<std::size_t>(bin, 3);
    const auto around = std::span(powers_).subspan(first, std::min(bin + 4, powers_.size()) - first);
    return (taken_[bin - 1] || taken_[bin + 1]) && power > 0.02 * std::ranges::max(around);
}

Peak PeakFinder::measure(std::size_t bin) const {
    const auto below = rest_[bin - 1];
    const auto above = rest_[bin + 1];
    const auto curvature = 2.0 * rest_[bin] - below - above;
    // For one steady sinusoid under a Hann window this is exact.
    const double offset = 2 * ((below - above) * std::conj(curvature)).real() / std::norm(curvature);
    const auto centre = static_cast<double>(bin);
    const double position = centre + (std::isfinite(offset) ? std::clamp(offset, -0.9, 0.9) : 0);
    const auto response = HannResponse(position).at(centre);
    const auto phasor = rest_[bin] * std::conj(response) / std::norm(response);
    return {position, phasor, std::sqrt(std::norm(phasor))};
}

void PeakFinder::mix(const Peak& peak, double sign) {
    const auto add = [&](double position, std::complex<double> phasor) {
        const int centre = static_cast<int>(position);
        const int last = std::min(centre + leakageReach, static_cast<int>(rest_.size()) - 1);
        if (last < 0)
            return;
        const HannResponse response(position);
        for (int bin = std::max(centre - leakageReach, 0); bin <= last; ++bin)
            rest_[static_cast<std::size_t>(bin)] += phasor * response.at(bin);
    };
    add(peak.bin, sign * peak.phasor);
    // A real sinusoid has a mirror image at the negative frequency, which reaches into the lowest bins.
    add(-peak.bin, sign * std::conj(peak.phasor));
}

} // namespace cordage::objects
