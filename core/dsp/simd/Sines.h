#pragma once

#include <array>
#include <span>

namespace cordage::dsp::sines {

inline constexpr std::size_t groupSize = 32;
/// The most samples that one call may make.
inline constexpr std::size_t longestRun = 64;

using Row = std::array<double, groupSize>;

/// Values that move to their targets in straight lines.
struct Glides {
    Row now{};
    Row target{};
    /// In samples.
    Row remaining{};
};

struct alignas(64) Group {
    Glides frequency;
    Glides amplitude;
    /// In cycles.
    Row phase{};
    /// As at the end of the last run: cycles per sample, and the amplitude, or 0 above the Nyquist frequency.
    Row step{};
    Row level{};
};

/// Writes the sum of the partials and moves them on. `scale` turns their frequencies into cycles per sample.
///
/// Each is the recursion y[n] = 2 cos(w) y[n-1] - y[n-2]. It is started afresh from the partial's phase for every
/// run, so that rounding errors cannot build up.
void run(std::span<Group> groups, double scale, std::span<float> out);

} // namespace cordage::dsp::sines
