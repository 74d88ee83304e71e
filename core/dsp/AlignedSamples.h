#pragma once

#include <array>
#include <span>
#include <vector>

namespace cordage::dsp {

/// Zeroed samples that begin on a cache line, so that no vector in them straddles two.
class AlignedSamples {
public:
    explicit AlignedSamples(std::size_t count = 0) : lines_((count + lineSize - 1) / lineSize), size_(count) {}

    float* data() { return reinterpret_cast<float*>(lines_.data()); }
    std::span<const float> span() const { return {reinterpret_cast<const float*>(lines_.data()), size_}; }

private:
    static constexpr std::size_t lineSize = 16;
    struct alignas(64) Line {
        std::array<float, lineSize> samples;
    };
    std::vector<Line> lines_;
    std::size_t size_;
};

} // namespace cordage::dsp
