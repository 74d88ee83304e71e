#pragma once

#include "core/dsp/Format.h"
#include "objects/delays/DelayLine.h"

#include <array>

namespace cordage::objects {

/// A reverberator: a chain of rotations and delays makes early echoes, which feed the first two of a set of delay
/// lines that a Hadamard matrix mixes back into each other. Nothing but the feedback and the damping loses energy.
class DelayNetwork {
public:
    /// It works on a chunk at a time, of which only the first chunkSize() samples count.
    using Chunk = std::array<float, dsp::tickSize>;
    static constexpr std::size_t outputCount = 4;

    struct Design {
        /// In milliseconds. There are 4 or 16 lines, of which the first four are damped.
        std::span<const double> earlyDelays;
        std::span<const double> lineDelays;
        /// The early echoes are heard directly, and not only once they have passed through the feedback gain.
        bool earlyEchoesPass = false;
    };

    struct Damping {
        /// The gain of a one-pole low-pass filter, and how much of what it removes is lost.
        float crossover = 0;
        float amount = 0;
    };

    DelayNetwork(const Design& design, const dsp::Format& format);

    std::size_t chunkSize() const { return chunkSize_; }
    void clear();
    /// The result lasts until the next call.
    std::span<const Chunk, outputCount> process(Chunk left, Chunk right, const Chunk& feedback, Damping damping);

private:
    struct Delay {
        DelayLine line;
        int samples;
    };

    std::span<float> used(Chunk& chunk) const { return std::span(chunk).first(chunkSize_); }
    void damp(Damping damping);
    void mix();

    Design design_;
    std::size_t chunkSize_;
    std::vector<Delay> early_;
    std::vector<Delay> lines_;
    std::vector<Chunk> signals_;
    std::array<float, 4> lows_{};
    std::array<Chunk, outputCount> outputs_{};
};

} // namespace cordage::objects
