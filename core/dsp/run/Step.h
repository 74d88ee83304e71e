#pragma once

#include "core/dsp/Runner.h"
#include "core/dsp/simd/Operations.h"

namespace cordage::dsp {

/// Zeroed samples, aligned for any vector.
class AlignedSamples {
public:
    explicit AlignedSamples(std::size_t count = 0) : groups_(simd::wholeGroups(count) / simd::groupSize) {}
    float* data() { return reinterpret_cast<float*>(groups_.data()); }

private:
    struct alignas(64) Group {
        std::array<float, simd::groupSize> samples;
    };
    std::vector<Group> groups_;
};

/// Where a step finds its memory.
struct StepMemory {
    float* buffers;
    std::size_t bufferLength;
    std::span<const int> bufferOfSignal;
    /// Shared by all the steps of a strand, so it holds nothing from one call to the next.
    float* scratch;

    float* of(int signal) const {
        return buffers + static_cast<std::size_t>(bufferOfSignal[static_cast<std::size_t>(signal)]) * bufferLength;
    }
};

/// One entry of a program.
class Step {
public:
    virtual ~Step() = default;
    virtual void run() = 0;
    /// Shares out the time that the step took among the owners of its work.
    virtual void charge(Costs& costs, double seconds) = 0;
};

} // namespace cordage::dsp
