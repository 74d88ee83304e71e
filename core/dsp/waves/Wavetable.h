#pragma once

#include <span>
#include <vector>

namespace cordage::dsp {

/// Cycles of a wave, each kept in copies with half the harmonics of the one before.
class Wavetable {
public:
    static constexpr std::size_t maxHarmonics = 1024;

    /// `samples` holds one or more whole frames. Making one is slow.
    Wavetable(std::span<const float> samples, std::size_t frameLength);

    /// Plays the richest copy that cannot alias. `position` goes from 0 at the first frame to 1 at the last.
    /// Returns the phase of the next sample.
    double play(std::span<const float> hertz, std::span<const float> position, double sampleRate, double phase,
                std::span<float> out) const;

private:
    struct Copy {
        std::size_t harmonics = 0;
        std::size_t length = 0;
        /// For each frame, a guard point, the cycle and two more.
        std::vector<float> points{};

        float read(std::size_t frame, float morph, double phase) const;
    };

    std::size_t frames_;
    /// The richest first. The last has no harmonics at all.
    std::vector<Copy> copies_;
};

} // namespace cordage::dsp
