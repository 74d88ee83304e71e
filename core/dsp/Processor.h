#pragma once

#include <cstddef>
#include <span>

namespace cordage::dsp {

/// The buffers of one call. Each is aligned to 64 bytes and padded to a multiple of 16 samples, and no output is also
/// an input. Every output must be written in full.
struct Block {
    int frames = 0;
    int inputChannels = 1;  ///< of each inlet
    int outputChannels = 1; ///< of each outlet
    const float* const* inputs = nullptr;
    float* const* outputs = nullptr;

    /// Both count signal ports only.
    std::span<const float> in(int inlet, int channel = 0) const {
        return {inputs[inlet * inputChannels + channel], static_cast<std::size_t>(frames)};
    }
    std::span<float> out(int outlet, int channel = 0) const {
        return {outputs[outlet * outputChannels + channel], static_cast<std::size_t>(frames)};
    }
};

/// Signal work that needs a whole block or memory of its own: tables, delay lines, transforms, files.
class Processor {
public:
    virtual ~Processor() = default;

    /// Never allocates, locks or blocks. It may run on a worker thread, beside processors with which it shares nothing.
    virtual void process(const Block& block) = 0;

    /// For a processor that was added as a cell: the one sample that it reads or writes, or null if that is missing.
    virtual float* cell() { return nullptr; }
};

/// Identifies something that boxes share without a cord. Its readers and writers run in the order they were added.
using Resource = const void*;

enum class Access { Read, Write };

} // namespace cordage::dsp
