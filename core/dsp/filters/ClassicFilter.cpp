#include "core/dsp/filters/ClassicFilter.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace cordage::dsp {
namespace {

/// Butterworth's poles lie on a circle, and Chebyshev's at the same angles on an ellipse.
Prototype polesOnEllipse(int order, double width, double height) {
    Prototype prototype{.order = order};
    for (int index = 0; index < (order + 1) / 2; ++index) {
        const double angle = std::numbers::pi * (2 * index + 1 - order % 2) / (2 * order);
        prototype.poles[static_cast<std::size_t>(index)] = {-width * std::cos(angle), height * std::sin(angle)};
    }
    return prototype;
}

double prewarped(double cyclesPerSample) {
    constexpr double lowest = 1e-7;
    // Nearer the Nyquist frequency, the integrators would store up a burst for when the edge comes down again.
    constexpr double highest = 0.49;
    return std::tan(std::numbers::pi * std::min(highest, std::max(lowest, cyclesPerSample))); // NaN gives lowest
}

} // namespace

Prototype Prototype::butterworth(int order) {
    return polesOnEllipse(order, 1, 1);
}

Prototype Prototype::chebyshev(int order, double rippleDecibels) {
    const double epsilon = std::sqrt(std::expm1(rippleDecibels * std::numbers::ln10 / 10));
    const double spread = std::asinh(1 / epsilon) / order;
    Prototype prototype = polesOnEllipse(order, std::sinh(spread), std::cosh(spread));
    if (order % 2 == 0)
        prototype.gainAtZero = 1 / std::hypot(1.0, epsilon);
    return prototype;
}

void ClassicFilter::setPrototype(const Prototype& prototype) {
    if (prototype.order != order_)
        clear();
    order_ = prototype.order;
    gain_ = prototype.gainAtZero;
    count_ = static_cast<std::size_t>(order_ + 1) / 2;
    const bool isInverted = band_ == Band::Highpass || band_ == Band::Bandstop;
    for (std::size_t index = 0; index < count_; ++index) {
        const std::complex<double> pole = prototype.poles[index];
        Section& section = sections_[index];
        section.radius = isInverted ? 1 / std::abs(pole) : std::abs(pole);
        section.damping = -2 * pole.real() / std::abs(pole);
        section.high = isInverted ? 1 : 0;
        section.low = isInverted ? 0 : 1;
        // A real pole is taken twice, and a zero cancels one.
        section.band = pole.imag() == 0 ? 1 : 0;
    }
    tune(edges_[0], edges_[1]);
}

void ClassicFilter::clear() {
    for (Section& section : sections_)
        section.first = section.second = {};
}

void ClassicFilter::tune(double edge, double otherEdge) {
    edges_ = {edge, otherEdge};
    const double one = prewarped(edge);
    const double other = isBand() ? prewarped(otherEdge) : 0;
    centre_ = std::sqrt(one * other);
    loopScale_ = 1 / (1 + one * other);
    // A band with no width would have no damping, and would ring for ever.
    const double width = std::max(std::abs(one - other), centre_ * 1e-4);
    for (Section& section : std::span(sections_).first(count_)) {
        section.frequency = width * loopScale_ * section.radius;
        section.feedback = section.frequency + section.damping;
        section.scale = 1 / (1 + section.frequency * section.feedback);
    }
}

template <bool IsBand> double ClassicFilter::stepThrough(double signal) {
    const auto carried = [centre = centre_, scale = loopScale_](const Integrator& integrator) {
        return IsBand ? (integrator.state - centre * integrator.partner) * scale : integrator.state;
    };
    const auto keep = [centre = centre_](Integrator& integrator, double output) {
        integrator.state = 2 * output - integrator.state;
        if (IsBand)
            integrator.partner += 2 * centre * output;
    };
    for (Section& section : std::span(sections_).first(count_)) {
        const double first = carried(section.first);
        const double second = carried(section.second);
        const double high = (signal - (section.feedback * first + second)) * section.scale;
        const double band = section.frequency * high + first;
        const double low = section.frequency * band + second;
        keep(section.first, band);
        keep(section.second, low);
        signal = section.high * high + section.band * band + section.low * low;
    }
    return signal;
}

double ClassicFilter::step(double in) {
    return isBand() ? stepThrough<true>(in * gain_) : stepThrough<false>(in * gain_);
}

void ClassicFilter::process(std::span<const float> in, std::span<const float> edge, std::span<const float> otherEdge,
                            double sampleRate, std::span<float> out) {
    const double period = 1 / sampleRate;
    for (std::size_t index = 0; index < out.size(); ++index) {
        if (const std::array edges{edge[index] * period, otherEdge[index] * period}; edges != edges_)
            tune(edges[0], edges[1]);
        out[index] = static_cast<float>(step(in[index]));
    }
    if (!std::isfinite(out.back()))
        clear();
}

} // namespace cordage::dsp
