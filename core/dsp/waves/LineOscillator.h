#pragma once

#include "core/dsp/waves/Corners.h"

#include <optional>
#include <span>

namespace cordage::dsp {

/// A band-limited oscillator for waves that are made of two straight lines. It is `latency` samples late.
class LineOscillator {
public:
    static constexpr std::size_t latency = Corners::middle;

    /// offset + slope * phase
    struct Line {
        double offset, slope;
    };
    /// The first line holds for phases below `split`, and the second from there to 1.
    struct Wave {
        std::array<Line, 2> lines;
        double split;
    };
    static constexpr Wave saw{{{{1, -2}, {1, -2}}}, 0.5};
    static constexpr Wave square{{{{1, 0}, {-1, 0}}}, 0.5};
    static constexpr Wave triangle{{{{-1, 4}, {3, -4}}}, 0.5};

    struct Inputs {
        std::span<const float> hertz;
        /// Takes the place of the wave's own split, unless it is empty.
        std::span<const float> split;
        /// The cycle restarts where this wraps as a phasor does, or rises through zero.
        std::span<const float> sync;
    };

    explicit LineOscillator(const Wave& wave) : wave_(wave) {}

    /// Takes effect at the next sample. The phase is from 0 to 1.
    void jump(double phase) { jump_ = phase; }
    void process(const Inputs& inputs, double sampleRate, std::span<float> out);

private:
    static constexpr std::size_t chunk = 64;

    std::size_t glide(const Inputs& inputs, double period, std::size_t first, std::size_t index, std::size_t count);
    void advance(float* samples, double split, float sync);
    void travel(float* samples, double from, double to, double splitStep);
    void moveTo(float* samples, double time, double phase, bool onSecond);
    const Line& line() const { return wave_.lines[onSecond_ ? 1 : 0]; }
    double value() const { return line().offset + line().slope * phase_; }

    const Corners* corners_ = &Corners::shared();
    Wave wave_;
    // As they were at the latest sample.
    double phase_ = 0;
    double step_ = 0;
    float sync_ = 0;
    bool onSecond_ = false;
    std::optional<double> jump_;
    /// The samples to come, as far as they are known.
    std::array<float, chunk + Corners::length> pending_{};
};

} // namespace cordage::dsp
