#pragma once

#include "core/dsp/Format.h"
#include "core/dsp/Processor.h"

#include <cstdint>
#include <vector>

namespace cordage::dsp {

class Program;

/// How the gaps are filled when a signal crosses into a higher rate.
enum class Upsampling { Hold, Pad, Linear };

/// The settings of a block~ or switch~. All factors are powers of two.
struct Blocking {
    static constexpr int maxSize = 1 << 20;

    /// 0 keeps the size outside.
    int size = 0;
    int overlap = 1;
    int up = 1;
    int down = 1;
    /// Delays the runs of a large block by this many outer blocks, to spread the load of several.
    int offset = 0;
    bool switchable = false;

    Format inside(const Format& outside) const;
    bool operator==(const Blocking&) const = default;
};

/// Carries signals into and out of a region, and decides when the region runs.
class Reblocker {
public:
    /// Keeps the samples that are on their way, unless something has changed. `blocksSoFar` counts the engine's ticks.
    void configure(const Format& outside, const Blocking& blocking, std::span<const Upsampling> inputs,
                   std::span<const Upsampling> outputs, std::uint64_t blocksSoFar);
    /// The region's present program, or null if it has nothing to do.
    void attach(Program* program) { program_ = program; }

    bool isOn() const { return on_; }
    void setOn(bool on) { on_ = on; }
    /// Whether the region computes the very samples that it would without a border: each one once, and at once.
    bool isTransparent() const;
    /// How many inner blocks there are to an outer one.
    double runsPerBlock() const { return static_cast<double>(outerSize_) / static_cast<double>(hop_); }

    void process(const Block& outer);
    /// Computes one inner block, outside of logical time.
    void runOnce();

private:
    struct Crossing {
        Upsampling upsampling = Upsampling::Hold;
        /// Inward, the newest samples; outward, those still to be played.
        std::vector<float> ring;
        float last = 0;
    };

    void passStraight(const Block& outer);
    void takeIn(Crossing& crossing, std::span<const float> samples);
    void giveOut(Crossing& crossing, std::span<float> samples);
    void runFrom(std::size_t readFrom);
    void run(std::size_t readFrom, std::size_t addAt);

    Format outside_;
    Blocking blocking_;
    std::vector<Crossing> inputs_;
    std::vector<Crossing> outputs_;
    std::vector<float> resampled_;
    Program* program_ = nullptr;
    // All in inner samples.
    std::size_t size_ = 0;
    std::size_t outerSize_ = 0;
    std::size_t hop_ = 1;
    std::size_t ringSize_ = 0;
    std::size_t position_ = 0;
    /// Outer blocks until the next run.
    std::size_t countdown_ = 0;
    /// With no overlap, no resampling and no larger block, there is nothing to keep between calls.
    bool straight_ = false;
    bool on_ = true;
};

} // namespace cordage::dsp
