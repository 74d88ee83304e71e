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

} // namespace cordage::dsp
