#include "core/dsp/waves/Partials.h"

#include <cmath>
#include <complex>
#include <numbers>

namespace cordage::dsp {

using std::numbers::pi;

std::vector<Partial> partialsOf(Shape shape, int count) {
    if (shape == Shape::Sine)
        return {{1, 1}};
    std::vector<Partial> partials;
    for (int term = 1; term <= count; ++term) {
        const int odd = 2 * term - 1;
        if (shape == Shape::Square)
            partials.push_back({odd, 4 / (pi * odd)});
        else if (shape == Shape::Triangle)
            partials.push_back({odd, (term % 2 == 1 ? 8 : -8) / (pi * pi * odd * odd)});
        else if (shape == Shape::Saw || shape == Shape::Ramp)
            partials.push_back({term, (shape == Shape::Saw ? 2 : -2) / (pi * term)});
    }
    return partials;
}

void applySigma(std::span<Partial> partials) {
    double highest = 0;
    for (const Partial& partial : partials)
        highest = std::max<double>(highest, partial.harmonic);
    for (Partial& partial : partials)
        if (const double angle = pi * partial.harmonic / (highest + 1); angle != 0)
            partial.amplitude *= std::sin(angle) / angle;
}

void sumPartials(std::span<const Partial> partials, std::size_t period, std::span<float> points) {
    std::vector<double> sums(points.size());
    for (const Partial& partial : partials) {
        const auto turn = std::polar(1.0, 2 * pi * partial.harmonic / static_cast<double>(period));
        auto phasor = partial.amplitude * std::polar(1.0, 2 * pi * partial.phase);
        for (double& sum : sums) {
            sum += phasor.imag();
            phasor *= turn;
        }
    }
    std::ranges::transform(sums, points.begin(), [](double sum) { return static_cast<float>(sum); });
}

void reduceToBits(std::span<float> points, int bits) {
    const double scale = std::ldexp(1.0, bits - 1);
    for (float& point : points)
        point = static_cast<float>(std::clamp(std::round(point * scale), -scale, scale - 1) / scale);
}

} // namespace cordage::dsp
