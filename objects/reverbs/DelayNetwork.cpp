#include "objects/reverbs/DelayNetwork.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace cordage::objects {
namespace {

using Chunk = DelayNetwork::Chunk;

// Whole chunks of a fixed size, which cannot overlap, let the compiler use vectors.

void sumAndDifference(Chunk& __restrict a, Chunk& __restrict b, float gain) {
    for (std::size_t i = 0; i < a.size(); ++i) {
        const float sum = a[i] + b[i];
        b[i] = (a[i] - b[i]) * gain;
        a[i] = sum * gain;
    }
}

void scale(Chunk& __restrict signal, const Chunk& __restrict gain) {
    for (std::size_t i = 0; i < signal.size(); ++i)
        signal[i] *= gain[i];
}

void addTo(Chunk& __restrict sum, const Chunk& __restrict term) {
    for (std::size_t i = 0; i < sum.size(); ++i)
        sum[i] += term[i];
}

} // namespace

DelayNetwork::DelayNetwork(const Design& design, const dsp::Format& format)
    : design_(design), chunkSize_(static_cast<std::size_t>(std::gcd(format.blockSize, dsp::tickSize))),
      signals_(design.lineDelays.size()) {
    const auto chunk = static_cast<int>(chunkSize_);
    const auto delay = [&format, chunk](double milliseconds, int least) {
        const int samples =
            std::max(static_cast<int>(std::min(milliseconds * format.sampleRate / 1000, 0x1p22)), least);
        return Delay{DelayLine(samples + chunk, chunk), samples};
    };
    for (const double milliseconds : design.earlyDelays)
        early_.push_back(delay(milliseconds, 1));
    for (const double milliseconds : design.lineDelays)
        lines_.push_back(delay(milliseconds, chunk));
}

void DelayNetwork::clear() {
    for (auto* delays : {&early_, &lines_})
        for (Delay& delay : *delays)
            delay.line.clear();
    lows_ = {};
}

std::span<const Chunk, DelayNetwork::outputCount> DelayNetwork::process(Chunk left, Chunk right, const Chunk& feedback,
                                                                        Damping damping) {
    for (Delay& delay : early_) {
        sumAndDifference(left, right, std::numbers::sqrt2_v<float> / 2);
        delay.line.write(used(right));
        delay.line.read(used(right), delay.samples + static_cast<int>(chunkSize_));
    }
    if (!design_.earlyEchoesPass) {
        scale(left, feedback);
        scale(right, feedback);
    }

    for (std::size_t index = 0; index < lines_.size(); ++index) {
        lines_[index].line.read(used(signals_[index]), lines_[index].samples);
        scale(signals_[index], feedback);
    }
    damp(damping);
    addTo(signals_[0], left);
    addTo(signals_[1], right);

    if (design_.earlyEchoesPass)
        std::copy_n(signals_.end() - outputCount, outputCount, outputs_.begin());
    mix();
    if (!design_.earlyEchoesPass)
        std::copy_n(signals_.end() - outputCount, outputCount, outputs_.begin());

    for (std::size_t index = 0; index < lines_.size(); ++index)
        lines_[index].line.write(used(signals_[index]));
    return outputs_;
}

void DelayNetwork::damp(Damping damping) {
    std::array lows = lows_;
    for (std::size_t i = 0; i < chunkSize_; ++i) {
#pragma GCC unroll 4
        for (std::size_t line = 0; line < lows.size(); ++line) {
            float& sample = signals_[line][i];
            lows[line] = damping.crossover * sample + (1 - damping.crossover) * lows[line];
            sample += damping.amount * (lows[line] - sample);
        }
    }
    lows_ = lows;
}

/// Two rounds of sums and differences double every length, so every other round halves it, exactly.
void DelayNetwork::mix() {
    bool halves = false;
    for (std::size_t span = 1; span < signals_.size(); span *= 2, halves = !halves)
        for (std::size_t line = 0; line < signals_.size(); ++line)
            if ((line & span) == 0)
                sumAndDifference(signals_[line], signals_[line | span], halves ? 0.5F : 1);
}

} // namespace cordage::objects
