#pragma once

#include <cstdint>
#include <span>

namespace cordage::dsp {

// Vector loops that work between points. `out` and the signal beside it are a Block's buffers, padding included.
// The curve through four points is Lagrange's cubic.

/// out[i] = first + i * step
void fillLine(std::span<float> out, float first, float step);

/// Reads at onset + positions[i], held to 1..size-2. The table has at least four points.
void readTable(std::span<float> out, std::span<const float> positions, std::span<const float> table, double onset);

/// Plays a cycle of 2^k points that has one guard point before it and two after. In `phase`, 2^63 is one cycle.
/// Returns the phase of the next sample.
std::uint64_t readCycle(std::span<float> out, std::span<const float> hertz, float secondsPerSample,
                        std::span<const float> table, std::uint64_t phase);

/// Where and how to read a circular buffer.
struct RingTap {
    /// The ring, followed by a copy of its first three samples.
    std::span<const float> samples;
    /// The index that a delay of 0 gives in the block's first sample. It may be negative.
    int origin = 0;
    /// A delay of d is d * scale + offset samples, held to 1..longest.
    float scale = 1;
    float offset = 0;
    float longest = 1;
};
void readRing(std::span<float> out, std::span<const float> delays, const RingTap& tap);

} // namespace cordage::dsp
