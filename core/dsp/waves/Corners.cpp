#include "core/dsp/waves/Corners.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

namespace cordage::dsp {
namespace {

/// The modified Bessel function of order 0, of which Kaiser's window is made.
double besselI0(double x) {
    double sum = 1;
    double term = 1;
    for (int k = 1; term > 1e-12; ++k) {
        term *= x * x / (4 * k * k);
        sum += term;
    }
    return sum;
}

/// A windowed sinc that is flat to 0.41 cycles per sample, and 90 dB down from 0.5 on. It is not to scale.
double lowpassImpulse(double time) {
    constexpr double cutoff = 0.454;
    constexpr double beta = 9;
    const double place = time / Corners::middle;
    const double angle = 2 * std::numbers::pi * cutoff * time;
    return std::sin(angle) / angle * besselI0(beta * std::sqrt(1 - place * place));
}

} // namespace

const Corners& Corners::shared() {
    static const Corners corners;
    return corners;
}

Corners::Corners() {
    // The filter's answers to a step and to a ramp, by integrating once and twice.
    constexpr double interval = 1.0 / ages;
    std::vector<double> step(length * ages + 1);
    std::vector<double> ramp(step.size());
    for (std::size_t index = 1; index < step.size(); ++index) {
        step[index] = step[index - 1] + lowpassImpulse((static_cast<double>(index) - 0.5) * interval - middle);
        ramp[index] = ramp[index - 1] + (step[index - 1] + step[index]) / 2 * interval;
    }
    for (std::size_t age = 0; age <= ages; ++age) {
        for (std::size_t tap = 0; tap < length; ++tap) {
            const std::size_t index = tap * ages + age;
            const double time = static_cast<double>(index) * interval - middle;
            jumps_[age][tap] = static_cast<float>(step[index] / step.back() - (tap >= middle ? 1 : 0));
            bends_[age][tap] = static_cast<float>(ramp[index] / step.back() - std::max(time, 0.0));
        }
    }
}

void Corners::add(const Table& table, float* __restrict samples, double age, double size) {
    const double place = std::clamp(age, 0.0, 1.0) * ages;
    const std::size_t row = std::min(static_cast<std::size_t>(place), ages - 1);
    const auto later = static_cast<float>(size * (place - static_cast<double>(row)));
    const float earlier = static_cast<float>(size) - later;
    for (std::size_t tap = 0; tap < length; ++tap)
        samples[tap] += earlier * table[row][tap] + later * table[row + 1][tap];
}

} // namespace cordage::dsp
