#pragma once

#include "core/dsp/AlignedSamples.h"

namespace cordage::objects {

/// Remembers the latest samples of one channel. It is written and read a block at a time.
class DelayLine {
public:
    /// Has room for at least `length` samples, and 4 more. Blocks of `blockSize` never straddle its end.
    DelayLine(int length, int blockSize);

    void clear();
    /// The block has the size that the line was made for. Denormals, infinities and NaN are stored as 0.
    void write(std::span<const float> block);
    /// Fills `out`, starting with the sample that was written `age` samples ago. The latest has an age of 1.
    void read(std::span<float> out, int age) const;

    /// The ring, followed by a copy of its first three samples.
    std::span<const float> samples() const { return samples_.span(); }
    /// The index just past the latest sample, from 1 to the size of the ring.
    int end() const { return static_cast<int>(end_); }

private:
    static constexpr std::size_t guard = 3;

    std::size_t size_;
    std::size_t end_;
    dsp::AlignedSamples samples_;
};

} // namespace cordage::objects
