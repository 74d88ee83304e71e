#include "objects/analysis/Spectrum.h"

#include "core/message/Atom.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

namespace cordage::objects {

void applyHann(Bins& bins, std::span<const float> real, std::span<const float> imaginary) {
    const std::size_t last = bins.size() - 1;
    const auto at = [&](std::size_t bin) { return std::complex(real[bin], imaginary[bin]); };
    const float scale = 1 / static_cast<float>(last);
    for (std::size_t bin = 0; bin <= last; ++bin) {
        const auto below = bin > 0 ? at(bin - 1) : std::conj(at(1));
        const auto above = bin < last ? at(bin + 1) : std::conj(at(last - 1));
        bins[bin] = (at(bin) - (below + above) * 0.5F) * scale;
    }
}

std::size_t windowSize(double asked, std::size_t least, std::size_t most) {
    return std::bit_floor(std::clamp(static_cast<std::size_t>(std::max(toInt(asked), 0)), least, most));
}

SlidingSpectrum::SlidingSpectrum(std::size_t size)
    : fourier_(size), ring_(size), weights_(size), frame_(size), real_(size / 2 + 1), imaginary_(size / 2 + 1),
      bins_(size / 2 + 1) {
    const auto length = static_cast<double>(size);
    for (std::size_t index = 0; index < size; ++index)
        weights_[index] =
            static_cast<float>((1 - std::cos(2 * std::numbers::pi * static_cast<double>(index) / length)) / length);
}

void SlidingSpectrum::push(std::span<const float> samples) {
    for (const float sample : samples) {
        ring_[oldest_] = std::abs(sample) < 1e12F ? sample : 0;
        oldest_ = (oldest_ + 1) & (ring_.size() - 1);
    }
}

void SlidingSpectrum::analyse() {
    std::ranges::rotate_copy(ring_, ring_.begin() + static_cast<std::ptrdiff_t>(oldest_), frame_.begin());
    power_ = 0;
    for (std::size_t index = 0; index < frame_.size(); ++index)
        power_ += weights_[index] * frame_[index] * frame_[index];
    fourier_.analyse(frame_, real_, imaginary_);
    applyHann(bins_, real_, imaginary_);
}

} // namespace cordage::objects
