#include "core/dsp/filters/PoleZeroFilter.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace cordage::dsp {
namespace {

std::pair<double, double> factorFor(const std::vector<Root>& roots, std::size_t index) {
    const Root root = index < roots.size() ? roots[index] : 0;
    return root.imag() != 0 ? std::pair(-2 * root.real(), std::norm(root)) : std::pair(-root.real(), 0.0);
}

} // namespace

PoleZeroFilter::Chain::Chain(const PoleZero& design)
    : count_(std::min(PoleZero::maxRoots, std::max(design.poles.size(), design.zeros.size()))), gain_(design.gain) {
    for (std::size_t index = 0; index < count_; ++index) {
        const auto [b1, b2] = factorFor(design.zeros, index);
        const auto [a1, a2] = factorFor(design.poles, index);
        sections_[index].now = {b1, b2, a1, a2};
    }
}

bool PoleZeroFilter::Chain::isNear(const Chain& other) const {
    constexpr double mostGainRatio = 2;
    constexpr double mostDistance = 0.1;
    double distance = 0;
    for (std::size_t section = 0; section < count_; ++section)
        for (std::size_t index = 0; index < Coefficients().size(); ++index)
            distance += std::abs(sections_[section].now[index] - other.sections_[section].now[index]);
    const double ratio = gain_ / other.gain_;
    return count_ == other.count_ && distance < mostDistance && ratio < mostGainRatio && ratio > 1 / mostGainRatio;
}

void PoleZeroFilter::Chain::glideTo(const Chain& other, int samples) {
    for (std::size_t index = 0; index < count_; ++index)
        sections_[index].target = other.sections_[index].now;
    targetGain_ = other.gain_;
    remaining_ = samples;
}

void PoleZeroFilter::Chain::glide() {
    const double share = 1.0 / remaining_--;
    gain_ = std::lerp(gain_, targetGain_, share);
    for (Section& section : std::span(sections_).first(count_))
        for (std::size_t index = 0; index < section.now.size(); ++index)
            section.now[index] += (section.target[index] - section.now[index]) * share;
}

double PoleZeroFilter::Chain::next(double sample) {
    if (remaining_ > 0)
        glide();
    // With the gain first, a resonance that is being widened does not have its stored sound turned up.
    double signal = gain_ * sample;
    for (Section& section : std::span(sections_).first(count_)) {
        const auto [b1, b2, a1, a2] = section.now;
        const double result =
            signal + (b1 * section.lastIn + b2 * section.earlierIn - a2 * section.earlierOut) - a1 * section.lastOut;
        section.earlierIn = section.lastIn;
        section.lastIn = signal;
        section.earlierOut = section.lastOut;
        signal = section.lastOut = result;
    }
    return signal;
}

void PoleZeroFilter::Chain::clear() {
    for (Section& section : sections_)
        section = {.now = section.now, .target = section.target};
}

void PoleZeroFilter::moveTo(const PoleZero& design, int samples) {
    waiting_.emplace(design);
    moveLength_ = samples;
    if (samples <= 0) {
        chain_ = *std::exchange(waiting_, std::nullopt);
        fadeLeft_ = 0;
    }
}

void PoleZeroFilter::beginMove() {
    if (chain_.isNear(*waiting_)) {
        chain_.glideTo(*waiting_, moveLength_);
    } else {
        fading_ = std::exchange(chain_, *waiting_);
        for (const float sample : recent_)
            chain_.next(sample);
        fadeLeft_ = fadeLength_ = moveLength_;
    }
    waiting_.reset();
}

void PoleZeroFilter::clear() {
    chain_.clear();
    fading_.clear();
    recent_ = {};
}

void PoleZeroFilter::process(std::span<const float> in, std::span<float> out) {
    if (waiting_ && fadeLeft_ == 0)
        beginMove();
    for (std::size_t index = 0; index < out.size(); ++index) {
        double signal = chain_.next(in[index]);
        if (fadeLeft_ > 0)
            signal = std::lerp(signal, fading_.next(in[index]), static_cast<double>(--fadeLeft_) / fadeLength_);
        recent_ = {recent_[1], in[index]};
        out[index] = static_cast<float>(signal);
    }
    if (!std::isfinite(out.back()))
        clear();
}

} // namespace cordage::dsp
