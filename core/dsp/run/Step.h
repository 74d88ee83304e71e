#pragma once

#include "core/dsp/AlignedSamples.h"
#include "core/dsp/Runner.h"
#include "core/dsp/simd/Operations.h"

namespace cordage::dsp {

/// An odd number of cache lines. At a power of two, the same frame of every buffer would crowd into a few cache sets.
constexpr std::size_t bufferLengthFor(int frames) {
    return simd::wholeGroups(static_cast<std::size_t>(frames)) | simd::groupSize;
}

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

/// A processor with its buffers. A program runs a flat list of these.
struct Task {
    Processor* processor;
    Block block;

    void run() const { processor->process(block); }
};

/// All that a processor or a region has been told about its buffers.
struct Layout {
    Layout(const Node& node, const Format& outside)
        : format(outside), inputs(node.inputs.size()), outputs(node.outputs), inputChannels(node.inputChannels),
          outputChannels(node.outputChannels) {}
    bool operator==(const Layout&) const = default;

    static const void* subjectOf(const Node& node) {
        return node.region ? static_cast<const void*>(node.region->reblocker) : node.processor;
    }

    Format format;
    std::size_t inputs;
    int outputs;
    int inputChannels;
    int outputChannels;
};

/// Owns what one task needs. Making one touches no box.
class Step {
public:
    virtual ~Step() = default;
    virtual Task task() = 0;
    /// Takes over from the program before, between two blocks.
    virtual void install() {}
    /// Shares out the time that the step took among the owners of its work.
    virtual void charge(Costs& costs, double seconds) = 0;
};

} // namespace cordage::dsp
