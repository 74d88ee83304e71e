#pragma once

#include <array>
#include <cstddef>

namespace cordage::dsp {

/// What a steep low-pass filter adds to a jump or a bend in a continuous wave. Adding it to the wave's plain samples
/// gives those of the filtered wave, which has nothing above the Nyquist frequency to alias.
class Corners {
public:
    static constexpr std::size_t length = 64;
    /// The corner falls just before this one of the `length` samples.
    static constexpr std::size_t middle = length / 2;

    /// Made on first use.
    static const Corners& shared();

    /// `age` is the time from the corner to the middle sample, from 0 to 1. A bend is a change of slope per sample.
    void addJump(float* samples, double age, double size) const { add(jumps_, samples, age, size); }
    void addBend(float* samples, double age, double size) const { add(bends_, samples, age, size); }

private:
    static constexpr std::size_t ages = 128;
    using Table = std::array<std::array<float, length>, ages + 1>;

    Corners();
    static void add(const Table& table, float* samples, double age, double size);

    alignas(64) Table jumps_{};
    alignas(64) Table bends_{};
};

} // namespace cordage::dsp
