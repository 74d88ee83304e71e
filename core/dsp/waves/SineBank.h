#pragma once

#include "core/dsp/simd/Sines.h"

#include <vector>

namespace cordage::dsp {

/// A sum of sine waves that glide. Partials count from 0, and one that is new is silent, at frequency index + 1.
class SineBank {
public:
    std::size_t size() const { return groups_.size() * sines::groupSize; }
    /// Makes room for at least this many. Nothing else allocates.
    void grow(std::size_t count);

    /// Both take the length of the glide in samples. A partial that is silent takes its frequency at once.
    void setFrequency(std::size_t index, double frequency, double glide);
    void setAmplitude(std::size_t index, double amplitude, double glide);
    void setPhase(std::size_t index, double cycles);

    /// A partial's frequency times `pitch` is in hertz. The pitch is read once in 64 samples.
    void process(std::span<const float> pitch, double sampleRate, std::span<float> out);

private:
    std::vector<sines::Group> groups_;
};

} // namespace cordage::dsp
