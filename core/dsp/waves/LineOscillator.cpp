#include "core/dsp/waves/LineOscillator.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace cordage::dsp {
namespace {

constexpr double never = std::numeric_limits<double>::infinity();

/// When a sync signal began a cycle, if it did, between its sample at time 0 and its sample at time 1.
double syncTime(double before, double after) {
    if (before <= 0 && after > 0)
        return std::max(0.0, before / (before - after)); // infinities give NaN, and so 0
    if (before < 1 && after >= 0 && before - after > 0.5)
        return (1 - before) / (1 - before + after);
    return never;
}

/// At the Nyquist frequency nothing is left to hear.
double stepFor(double cyclesPerSample) {
    return std::abs(cyclesPerSample) < 0.5 ? cyclesPerSample : 0.5;
}

double splitFor(double wanted) {
    return std::min(1.0, std::max(0.0, wanted));
}

} // namespace

/// Changes phase and line at a time between the latest sample, 0, and the next, 1.
void LineOscillator::moveTo(float* samples, double time, double phase, bool onSecond) {
    const double valueBefore = value();
    const double slopeBefore = line().slope;
    phase_ = phase;
    onSecond_ = onSecond;
    if (const double jump = value() - valueBefore; std::abs(jump) > 1e-9)
        corners_->addJump(samples, 1 - time, jump);
    if (const double bend = line().slope - slopeBefore; bend != 0)
        corners_->addBend(samples, 1 - time, bend * step_);
}

void LineOscillator::travel(float* samples, double from, double to, double splitStep) {
    const double closing = step_ - splitStep;
    const bool isForward = step_ > 0;
    for (double time = from;;) {
        const double gap = wave_.split + splitStep * time - phase_;
        const double untilSplit = (onSecond_ ? closing < 0 : closing > 0) ? gap / closing : never;
        const double untilWrap = step_ != 0 ? ((isForward ? 1 : 0) - phase_) / step_ : never;
        const double wait = std::max(0.0, std::min(untilSplit, untilWrap));
        if (time + wait > to) {
            phase_ += step_ * (to - time);
            return;
        }
        time += wait;
        phase_ += step_ * wait;
        if (untilSplit <= untilWrap)
            moveTo(samples, time, phase_, !onSecond_);
        else
            moveTo(samples, time, isForward ? 0 : 1, !isForward);
    }
}

/// Goes on by one sample, through whatever corners are on the way.
void LineOscillator::advance(float* samples, double split, float sync) {
    const double splitStep = split - wave_.split;
    const double restart = syncTime(std::exchange(sync_, sync), sync);
    travel(samples, 0, std::min(restart, 1.0), splitStep);
    if (restart <= 1) {
        moveTo(samples, restart, 0, wave_.split + splitStep * restart <= 0);
        travel(samples, restart, 1, splitStep);
    }
    wave_.split = split;
    if (const auto phase = std::exchange(jump_, std::nullopt))
        moveTo(samples, 1, *phase, *phase >= split);
}

/// Goes on for as long as there is no corner, and returns the index of the sample at which there is one.
std::size_t LineOscillator::glide(const Inputs& inputs, double period, std::size_t first, std::size_t index,
                                  std::size_t count) {
    const Line present = line();
    double phase = phase_;
    double step = step_;
    double split = wave_.split;
    float sync = sync_;
    for (; index < count; ++index) {
        const std::size_t at = first + index;
        const double next = phase + step;
        const double nextSplit = inputs.split.empty() ? split : splitFor(inputs.split[at]);
        const bool staysOnLine = onSecond_ ? next >= nextSplit && next < 1 : next >= 0 && next < nextSplit;
        if (!staysOnLine || (inputs.sync[at] != sync && syncTime(sync, inputs.sync[at]) <= 1))
            break;
        phase = next;
        split = nextSplit;
        sync = inputs.sync[at];
        step = stepFor(inputs.hertz[at] * period);
        pending_[index + latency] += static_cast<float>(present.offset + present.slope * phase);
    }
    phase_ = phase;
    step_ = step;
    wave_.split = split;
    sync_ = sync;
    return index;
}

void LineOscillator::process(const Inputs& inputs, double sampleRate, std::span<float> out) {
    const double period = 1 / sampleRate;
    for (std::size_t first = 0; first < out.size(); first += chunk) {
        const std::size_t count = std::min(chunk, out.size() - first);
        for (std::size_t index = jump_ ? 0 : glide(inputs, period, first, 0, count); index < count;
             index = glide(inputs, period, first, index + 1, count)) {
            const std::size_t at = first + index;
            advance(&pending_[index], inputs.split.empty() ? wave_.split : splitFor(inputs.split[at]), inputs.sync[at]);
            step_ = stepFor(inputs.hertz[at] * period);
            pending_[index + latency] += static_cast<float>(value());
        }
        std::copy_n(pending_.data(), count, &out[first]);
        std::copy(&pending_[count], pending_.data() + count + Corners::length, pending_.data());
        std::fill_n(&pending_[Corners::length], count, 0.0F);
    }
}

} // namespace cordage::dsp
