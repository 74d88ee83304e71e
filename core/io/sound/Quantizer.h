#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace cordage {

/// What was lost to saturation.
struct Clipping {
    std::int64_t samples = 0;
    /// The greatest magnitude among them.
    float peak = 0;
};

/// Fits samples into formats that end at full scale. They saturate and never wrap, and NaN becomes 0.
class Quantizer {
public:
    float held(float sample) {
        if (std::abs(sample) <= 1)
            return sample;
        if (std::isnan(sample))
            return 0;
        ++clipping_.samples;
        clipping_.peak = std::max(clipping_.peak, std::abs(sample));
        return std::copysign(1.0F, sample);
    }

    /// A sample of `bytes` bytes, in the high end of an int. One that needs no rounding gets no dither, so silence
    /// stays silent, and sound that already has this depth passes unchanged.
    int whole(float sample, int bytes, bool dither) {
        const auto scale = static_cast<double>(std::int64_t{1} << (8 * bytes - 1));
        const double exact = held(sample) * scale;
        double level = std::rint(exact);
        if (dither && level != exact)
            level = std::rint(exact + triangularNoise());
        return static_cast<int>(std::clamp(level, -scale, scale - 1)) << (32 - 8 * bytes);
    }

    const Clipping& clipping() const { return clipping_; }

private:
    /// From -1 to 1. It is the same in every run, so that renders can be compared.
    double triangularNoise() { return uniformNoise() + uniformNoise() - 1; }
    double uniformNoise() {
        noise_ = noise_ * 6364136223846793005U + 1442695040888963407U;
        return static_cast<std::uint32_t>(noise_ >> 32U) * 0x1p-32;
    }

    Clipping clipping_;
    std::uint64_t noise_ = 0;
};

} // namespace cordage
