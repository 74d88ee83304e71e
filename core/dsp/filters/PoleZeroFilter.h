#pragma once

#include "core/dsp/filters/PoleZero.h"

#include <array>
#include <optional>
#include <span>

namespace cordage::dsp {

/// Runs a PoleZero as a chain of biquads.
class PoleZeroFilter {
public:
    /// Glides to a design that is near, which keeps the ringing. To any other it fades across, because the filters in
    /// between can be a thousand times louder than either.
    void moveTo(const PoleZero& design, int samples);
    void clear();
    void process(std::span<const float> in, std::span<float> out);

private:
    class Chain {
    public:
        Chain() = default;
        explicit Chain(const PoleZero& design);

        bool isNear(const Chain& other) const;
        /// In a straight line. Stable denominators form a triangle, so all on the way are stable.
        void glideTo(const Chain& other, int samples);
        double next(double sample);
        void clear();

    private:
        /// Of 1 / z and 1 / z^2: first in the numerator, then in the denominator.
        using Coefficients = std::array<double, 4>;
        struct Section {
            Coefficients now{}, target{};
            double lastIn = 0, earlierIn = 0, lastOut = 0, earlierOut = 0;
        };
        void glide();

        std::array<Section, PoleZero::maxRoots> sections_{};
        std::size_t count_ = 0;
        double gain_ = 1;
        double targetGain_ = 1;
        int remaining_ = 0;
    };

    void beginMove();

    Chain chain_;
    Chain fading_;
    /// The design that comes next, once the present fade is over.
    std::optional<Chain> waiting_;
    /// The last two samples of input, oldest first.
    std::array<float, 2> recent_{};
    int moveLength_ = 0;
    int fadeLength_ = 0;
    int fadeLeft_ = 0;
};

} // namespace cordage::dsp
