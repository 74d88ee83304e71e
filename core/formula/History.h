#pragma once

#include <algorithm>
#include <bit>
#include <vector>

namespace cordage::formula {

/// The latest samples of one signal.
class History {
public:
    /// Keeps the samples that still fit.
    void setReach(std::size_t reach) {
        std::vector<float> samples(std::bit_ceil(reach + 2));
        for (std::size_t ago = 0; ago < std::min(samples.size(), samples_.size()); ++ago)
            samples[ago] = samples_[(newest_ + ago) & (samples_.size() - 1)];
        samples_ = std::move(samples);
        newest_ = 0;
        reach_ = reach;
    }

    /// Makes room for a new sample, which is then 0 ago.
    void advance() { --newest_; }
    void set(std::size_t ago, float sample) {
        if (ago <= reach_)
            samples_[(newest_ + ago) & (samples_.size() - 1)] = sample;
    }
    void clear() { std::ranges::fill(samples_, 0.0F); }

    /// Between samples it draws a line. `ago` must be 0 or more.
    double at(double ago) const {
        ago = std::min(ago, static_cast<double>(reach_));
        const auto whole = static_cast<std::size_t>(ago);
        const double fraction = ago - static_cast<double>(whole);
        const std::size_t mask = samples_.size() - 1;
        const double later = samples_[(newest_ + whole) & mask];
        return fraction == 0 ? later : later + fraction * (samples_[(newest_ + whole + 1) & mask] - later);
    }

private:
    std::vector<float> samples_ = std::vector<float>(2);
    std::size_t newest_ = 0;
    std::size_t reach_ = 0;
};

} // namespace cordage::formula
