#pragma once

#include "core/dsp/simd/Operations.h"

#include <span>

namespace cordage::dsp::simd {

/// The most voices that are computed side by side, and so the most terms in one bunch of a sum.
inline constexpr std::size_t maxLanes = 64;

/// Some frames of up to maxLanes voices, frame after frame. Both `frames` and `width` are multiples of groupSize.
struct Tile {
    float* samples = nullptr;
    std::size_t frames = 0;
    std::size_t width = 0;
};

/// Loops that move samples between buffers, which run along time, and tiles. `first` is the offset in each buffer.
struct Moves {
    /// A buffer for each lane.
    void (*gather)(Tile to, const float* const* buffers, std::size_t first);
    void (*scatter)(Tile from, float* const* buffers, std::size_t first);
    /// One buffer for all lanes.
    void (*broadcast)(Tile to, const float* buffer);

    /// These two add in the same order, so it makes no difference whether voices were banked: lanes or terms that
    /// are 16 apart first, then those 16 sums from left to right. Up to 16 terms, that is simply their own order.
    void (*mix)(Tile from, std::size_t lanes, float* sum);
    /// Beyond maxLanes terms, the totals of each maxLanes are added by the same rule.
    void (*sum)(std::span<const float* const> terms, std::size_t frames, float* sum);

    /// Zeroes what is tiny, huge or NaN in the given rows, so that no filter stays poisoned or crawls through
    /// denormal numbers.
    void (*flushRows)(float* rows, std::span<const int> which, std::size_t width);

    void (*accumulate)(std::span<float> sum, const float* term);
    void (*copyFlushed)(std::span<float> to, const float* from);
};

const Moves& moves();

} // namespace cordage::dsp::simd
