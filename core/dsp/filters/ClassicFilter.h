#pragma once

#include <array>
#include <complex>
#include <span>

namespace cordage::dsp {

enum class Band { Lowpass, Highpass, Bandpass, Bandstop };

/// An analogue low-pass filter whose edge is at one radian a second.
struct Prototype {
    static constexpr int maxOrder = 16;

    /// The edge is 3 dB down.
    static Prototype butterworth(int order);
    /// Type I: the edge is where the gain last leaves the ripple.
    static Prototype chebyshev(int order, double rippleDecibels);

    int order = 0;
    /// One of each conjugate pair, the sharpest last. With an odd order the first is real.
    std::array<std::complex<double>, maxOrder / 2> poles{};
    double gainAtZero = 1;
};

/// A prototype, moved to a band and through the pre-warped bilinear transform.
///
/// Each second-order section is a state-variable filter with trapezoidal integrators. That has the transfer function
/// of the usual biquad, but keeps its digits at low frequencies and is stable however its tuning moves. For a band,
/// each integrator becomes a lossless resonator, which is the substitution of (s^2 + centre^2) / (width s) for s.
/// No section then has a gain that depends on the edges, so they may jump anywhere.
class ClassicFilter {
public:
    ClassicFilter(Band band, const Prototype& prototype) : band_(band) { setPrototype(prototype); }

    /// Keeps the sound that is in the filter, unless the order changes.
    void setPrototype(const Prototype& prototype);
    void clear();

    /// The edges are in hertz, in either order, and may change with every sample. Only bands use `otherEdge`.
    void process(std::span<const float> in, std::span<const float> edge, std::span<const float> otherEdge,
                 double sampleRate, std::span<float> out);

    /// For work in double precision. The edges are in cycles per sample.
    void tune(double edge, double otherEdge);
    double step(double in);

private:
    /// In a band, `partner` is a second integrator in a loop with the first.
    struct Integrator {
        double state = 0, partner = 0;
    };
    /// One pair of the prototype's poles.
    struct Section {
        double radius = 0, damping = 0;
        /// The shares of the three outputs.
        double high = 0, band = 0, low = 0;
        double frequency = 0, feedback = 0, scale = 0;
        Integrator first, second;
    };

    bool isBand() const { return band_ == Band::Bandpass || band_ == Band::Bandstop; }
    template <bool IsBand> double stepThrough(double signal);

    Band band_;
    int order_ = 0;
    double gain_ = 1;
    std::array<Section, Prototype::maxOrder / 2> sections_{};
    std::size_t count_ = 0;
    /// The pre-warped centre of a band, and 1 / (1 + centre^2).
    double centre_ = 0;
    double loopScale_ = 1;
    std::array<double, 2> edges_{};
};

} // namespace cordage::dsp
