#include "core/dsp/waves/SineBank.h"

#include "core/dsp/waves/Cycle.h"

#include <algorithm>

namespace cordage::dsp {
namespace {

using sines::groupSize;

void aimGlide(sines::Glides& glides, std::size_t lane, double target, double samples) {
    // A glide from infinity would never arrive.
    constexpr double limit = 1e30;
    target = std::isnan(target) ? 0 : std::clamp(target, -limit, limit);
    if (target == glides.target[lane])
        return;
    glides.target[lane] = target;
    glides.remaining[lane] = samples;
}

} // namespace

void SineBank::grow(std::size_t count) {
    while (size() < count) {
        auto harmonic = static_cast<double>(size());
        sines::Glides& frequency = groups_.emplace_back().frequency;
        for (double& target : frequency.target)
            target = ++harmonic;
        frequency.now = frequency.target;
    }
}

void SineBank::setFrequency(std::size_t index, double frequency, double glide) {
    sines::Group& group = groups_[index / groupSize];
    const std::size_t lane = index % groupSize;
    aimGlide(group.frequency, lane, frequency, group.amplitude.now[lane] == 0 ? 0 : glide);
}

void SineBank::setAmplitude(std::size_t index, double amplitude, double glide) {
    aimGlide(groups_[index / groupSize].amplitude, index % groupSize, amplitude, glide);
}

void SineBank::setPhase(std::size_t index, double cycles) {
    groups_[index / groupSize].phase[index % groupSize] = withinCycle(cycles);
}

void SineBank::process(std::span<const float> pitch, double sampleRate, std::span<float> out) {
    for (std::size_t first = 0; first < out.size(); first += sines::longestRun)
        sines::run(groups_, pitch[first] / sampleRate,
                   out.subspan(first, std::min(sines::longestRun, out.size() - first)));
}

} // namespace cordage::dsp
