#include "core/dsp/filters/PoleZero.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace cordage::dsp {
namespace {

constexpr double radiansPerCycle = 2 * std::numbers::pi;

double squaredDistances(const std::vector<Root>& roots, Root z) {
    double product = 1;
    for (const Root root : roots)
        product *= std::norm(z - root) * (root.imag() != 0 ? std::norm(z - std::conj(root)) : 1);
    return product;
}

std::pair<double, double> factorFor(const std::vector<Root>& roots, std::size_t index) {
    const Root root = index < roots.size() ? roots[index] : 0;
    return root.imag() != 0 ? std::pair(-2 * root.real(), std::norm(root)) : std::pair(-root.real(), 0.0);
}

} // namespace

double PoleZero::magnitude(double frequency) const {
    const Root z = std::polar(1.0, radiansPerCycle * frequency);
    return std::abs(gain) * std::sqrt(squaredDistances(zeros, z)) / std::sqrt(squaredDistances(poles, z));
}

double PoleZero::peak() const {
    // A peak too narrow for the grid is at a pole's angle. The best place is then closed in on.
    constexpr int gridSteps = 256;
    double where = 0;
    double highest = 0;
    const auto consider = [&](double frequency) {
        if (const double height = magnitude(frequency); height > highest) {
            highest = height;
            where = frequency;
        }
    };
    for (int step = 0; step <= gridSteps; ++step)
        consider(0.5 * step / gridSteps);
    for (const Root pole : poles)
        consider(std::arg(pole) / radiansPerCycle);
    for (int halvings = 2; halvings < 20; ++halvings) {
        const double centre = where;
        consider(centre - std::ldexp(1.0 / gridSteps, -halvings));
        consider(centre + std::ldexp(1.0 / gridSteps, -halvings));
    }
    return highest;
}

void PoleZeroFilter::moveTo(const PoleZero& design, int samples) {
    targetCount_ = std::min(sections_.size(), std::max(design.poles.size(), design.zeros.size()));
    for (; count_ < targetCount_; ++count_)
        sections_[count_] = {};
    for (std::size_t index = 0; index < count_; ++index) {
        const auto [b1, b2] = factorFor(design.zeros, index);
        const auto [a1, a2] = factorFor(design.poles, index);
        sections_[index].target = {b1, b2, a1, a2};
    }
    targetGain_ = design.gain;
    remaining_ = std::max(samples, 1);
}

void PoleZeroFilter::glide() {
    const double share = 1.0 / remaining_;
    gain_ = std::lerp(gain_, targetGain_, share);
    for (Section& section : std::span(sections_).first(count_))
        for (std::size_t index = 0; index < section.now.size(); ++index)
            section.now[index] += (section.target[index] - section.now[index]) * share;
    if (--remaining_ == 0)
        count_ = targetCount_;
}

void PoleZeroFilter::clear() {
    for (Section& section : sections_)
        section = {.now = section.now, .target = section.target};
}

void PoleZeroFilter::process(std::span<const float> in, std::span<float> out) {
    for (std::size_t index = 0; index < out.size(); ++index) {
        if (remaining_ > 0)
            glide();
        // With the gain first, a resonance that is being widened does not have its stored sound turned up.
        double signal = gain_ * in[index];
        for (Section& section : std::span(sections_).first(count_)) {
            const auto [b1, b2, a1, a2] = section.now;
            const double result = signal + (b1 * section.lastIn + b2 * section.earlierIn - a2 * section.earlierOut) -
                                  a1 * section.lastOut;
            section.earlierIn = section.lastIn;
            section.lastIn = signal;
            section.earlierOut = section.lastOut;
            signal = section.lastOut = result;
        }
        out[index] = static_cast<float>(signal);
    }
    if (!std::isfinite(out.back()))
        clear();
}

} // namespace cordage::dsp
