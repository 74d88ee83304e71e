#pragma once

namespace cordage::dsp {

/// The samples that the scheduler computes in each tick.
inline constexpr int tickSize = 64;

/// How signals run inside one canvas.
struct Format {
    /// As tilde objects see it, which includes the overlap factor.
    double sampleRate = 48000;
    int blockSize = tickSize;
    int overlap = 1;

    bool operator==(const Format&) const = default;
};

} // namespace cordage::dsp
