#pragma once

#include "core/dsp/Format.h"
#include "core/io/AudioSettings.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <span>

namespace cordage {

/// The engine raises the peaks, and the other thread takes them.
class PeakMeter {
public:
    void measure(std::span<const float> tick) {
        for (std::size_t channel = 0; channel < tick.size() / dsp::tickSize; ++channel) {
            float peak = 0;
            for (const float sample : tick.subspan(channel * dsp::tickSize, dsp::tickSize))
                peak = std::max(peak, std::abs(sample));
            if (peak > peaks_[channel].load(std::memory_order_relaxed))
                peaks_[channel].store(peak, std::memory_order_relaxed);
        }
    }
    std::vector<float> take(int channels) {
        std::vector<float> peaks(static_cast<std::size_t>(channels));
        for (std::size_t channel = 0; channel < peaks.size(); ++channel)
            peaks[channel] = peaks_[channel].exchange(0);
        return peaks;
    }

private:
    std::array<std::atomic<float>, AudioSettings::maxChannels> peaks_{};
};

} // namespace cordage
