#include "core/dsp/filters/PoleZero.h"

#include <algorithm>
#include <cmath>

namespace cordage::dsp {
namespace {

std::vector<Root> withConjugates(const std::vector<Root>& roots) {
    std::vector<Root> all = roots;
    for (const Root root : roots)
        if (root.imag() != 0)
            all.push_back(std::conj(root));
    return all;
}

/// A polynomial and its derivative at z. Multiplying the factors out first would lose the roots of a high order.
std::pair<Root, Root> productAndSlope(const std::vector<Root>& roots, Root z) {
    Root value = 1;
    Root slope = 0;
    for (const Root root : roots) {
        slope = slope * (z - root) + value;
        value *= z - root;
    }
    return {value, slope};
}

/// One round of Aberth's method: Newton's step, with the guesses repelling each other. Returns the longest step.
double improveGuesses(std::vector<Root>& guesses, const std::vector<Root>& poles, const std::vector<Root>& zeros,
                      double gain) {
    double longest = 0;
    for (Root& guess : guesses) {
        const auto [below, belowSlope] = productAndSlope(poles, guess);
        const auto [above, aboveSlope] = productAndSlope(zeros, guess);
        Root repulsion = 0;
        for (const Root other : guesses)
            if (other != guess)
                repulsion += std::conj(guess - other) / std::norm(guess - other);
        const Root value = below + gain * above;
        const Root step = value / (belowSlope + gain * aboveSlope - value * repulsion);
        if (const double length = std::abs(step); std::isfinite(length)) {
            guess -= step;
            longest = std::max(longest, length);
        }
    }
    return longest;
}

} // namespace

std::vector<std::vector<Root>> PoleZero::locus(double lastGain) const {
    constexpr int steps = 120;
    constexpr int maxRounds = 40;
    std::vector<Root> starts = withConjugates(poles);
    const std::vector<Root> ends = withConjugates(zeros);
    // A causal filter with more zeros than poles has the rest at the origin.
    starts.resize(std::max(starts.size(), ends.size()));

    std::vector<Root> guesses = starts;
    std::vector<std::vector<Root>> paths(starts.size());
    for (int step = 0; step <= steps; ++step) {
        if (step > 0) {
            // Equal guesses could never part, nor could real ones leave the axis.
            for (double angle = 1; Root & guess : guesses)
                guess += std::polar(1e-4, angle++);
            // Roots move fastest at first.
            const double share = static_cast<double>(step) / steps;
            const double gain = std::copysign(std::expm1(share * share * std::log1p(std::abs(lastGain))), lastGain);
            for (int round = 0; round < maxRounds; ++round)
                if (improveGuesses(guesses, starts, ends, gain) < 1e-6)
                    break;
        }
        for (std::size_t index = 0; index < paths.size(); ++index)
            paths[index].push_back(guesses[index]);
    }
    return paths;
}

} // namespace cordage::dsp
