#include "core/engine/hosts/ExtraSounds.h"

#include "core/dsp/Format.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace cordage {

void TestTone::addTo(std::span<float> tick, double sampleRate, bool isOn) {
    constexpr double fadeStep = 1.0 / 256;
    constexpr std::size_t frames = dsp::tickSize;
    for (std::size_t frame = 0; frame < frames && (isOn || fade_ > 0); ++frame) {
        fade_ = std::clamp(fade_ + (isOn ? fadeStep : -fadeStep), 0.0, 1.0);
        phase_ = std::fmod(phase_ + 440 / sampleRate, 1.0);
        const auto sample = static_cast<float>(0.1 * fade_ * std::sin(2 * std::numbers::pi * phase_));
        for (std::size_t index = frame; index < tick.size(); index += frames)
            tick[index] += sample;
    }
}

void ClipPlayer::play(std::vector<float> ticks) {
    next_ = std::move(ticks);
    isMakingWay_ = true;
}

void ClipPlayer::addTo(std::span<float> tick) {
    constexpr std::size_t frames = dsp::tickSize;
    constexpr std::size_t clipTick = 2 * frames;
    constexpr std::size_t fadeTicks = 8;
    constexpr float fadeStep = 1.0F / (fadeTicks * frames);
    // A swap, so that nothing is freed in a tick.
    if (fade_ == 0 && std::exchange(isMakingWay_, false)) {
        playing_.swap(next_);
        position_ = 0;
    }
    const std::size_t ticksLeft = (playing_.size() - position_) / clipTick;
    if (ticksLeft == 0)
        return;
    const bool isEnding = isMakingWay_ || ticksLeft <= fadeTicks;
    for (std::size_t frame = 0; frame < frames; ++frame) {
        fade_ = std::clamp(fade_ + (isEnding ? -fadeStep : fadeStep), 0.0F, 1.0F);
        for (std::size_t index = frame; index < std::min(tick.size(), clipTick); index += frames)
            tick[index] += fade_ * playing_[position_ + index];
    }
    position_ += clipTick;
}

} // namespace cordage
