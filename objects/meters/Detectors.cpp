#include "core/engine/object/BlockObject.h"
#include "core/engine/object/Scheduler.h"
#include "objects/meters/Meters.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <fmt/format.h>
#include <numbers>
#include <numeric>

namespace cordage::objects {
namespace {

/// The sum of weights[i] samples[i]^2.
double weightedPower(std::span<const float> samples, std::span<const float> weights) {
    // Separate running sums let the compiler use vectors.
    std::array<float, 16> sums{};
    std::size_t i = 0;
    for (; i + sums.size() <= samples.size(); i += sums.size())
#pragma GCC unroll 16
        for (std::size_t lane = 0; lane < sums.size(); ++lane)
            sums[lane] += samples[i + lane] * samples[i + lane] * weights[i + lane];
    for (; i < samples.size(); ++i)
        sums[0] += samples[i] * samples[i] * weights[i];
    return std::accumulate(sums.begin(), sums.end(), 0.0);
}

class EnvelopeFollower : public BlockObject {
public:
    explicit EnvelopeFollower(const Setup& setup) : BlockObject(setup) {
        const int size = setup.number(0) >= 1 ? toInt(setup.number(0)) : 1024;
        if (size > longestWindow)
            throw BadArguments(fmt::format("the window can be at most {} samples", longestWindow));
        period_ = std::max(setup.number(1) >= 1 ? toInt(setup.number(1)) : size / 2, size / 32 + 1);
        window_.reserve(static_cast<std::size_t>(size));
        for (int age = size - 1; age >= 0; --age)
            window_.push_back(static_cast<float>((1 - std::cos(2 * std::numbers::pi * age / size)) / size));
    }

    static Class declare() {
        return Declare<EnvelopeFollower>("env~", "Reports a signal's RMS level, over and over.")
            .argument("window", Arg::Number, "How many samples are averaged, under a Hann window. The default is 1024.")
            .argument("period", Arg::Number,
                      "Samples between reports, rounded up to whole blocks. The default is "
                      "half the window.")
            .signalInlet("in", "The signal to measure.")
            .outlet("level",
                    "Decibels, from 0 for silence to 100 for an RMS of 1; a list if there are several channels.");
    }

    void process(const dsp::Block& block) override {
        const std::size_t count = std::min(static_cast<std::size_t>(block.frames), window_.size());
        const std::size_t beforeWrap = std::min(count, window_.size() - oldest_);
        for (int channel = 0; std::vector<float> & history : histories_) {
            const std::span<const float> in = block.in(0, channel++).last(count);
            std::copy_n(in.data(), beforeWrap, history.data() + oldest_);
            std::copy_n(in.data() + beforeWrap, count - beforeWrap, history.data());
        }
        oldest_ = (oldest_ + count) % window_.size();

        untilReport_ -= block.frames;
        if (untilReport_ > 0)
            return;
        untilReport_ = period_;
        std::ranges::transform(histories_, levels_.begin(), [this](const auto& history) { return level(history); });
        clock_.setAfter(0);
    }

private:
    static constexpr int longestWindow = 1 << 24;

    void prepare(BlockPlan& plan) override {
        plan.setsClocks();
        levels_.resize(static_cast<std::size_t>(plan.inputChannels));
        while (histories_.size() < levels_.size())
            histories_.emplace_back(window_.size());
        histories_.resize(levels_.size());
    }

    float level(std::span<const float> history) const {
        const double power = weightedPower(history.subspan(oldest_), window_) +
                             weightedPower(history.first(oldest_), std::span(window_).last(oldest_));
        return power > 1e-10 ? static_cast<float>(100 + 10 * std::log10(power)) : 0;
    }

    /// For the oldest sample first.
    std::vector<float> window_;
    /// A ring for each channel, as long as the window.
    std::vector<std::vector<float>> histories_;
    std::size_t oldest_ = 0;
    int period_ = 0;
    int untilReport_ = 0;
    std::vector<float> levels_;
    Clock clock_{*this, [this] { sendChannels(outlet(), levels_); }};
};

class Threshold : public BlockObject {
public:
    explicit Threshold(const Setup& setup) : BlockObject(setup) {
        configure(setup.number(0), setup.number(1), setup.number(2), setup.number(3));
    }

    static Class declare() {
        return Declare<Threshold>("threshold~",
                                  "Bangs when a signal rises to one level, and when it falls below another.")
            .argument("high", Arg::Number, "The level that triggers it.")
            .argument("high-wait", Arg::Number, "Milliseconds for which it ignores the signal after triggering.")
            .argument("low", Arg::Number, "The level below which it rests again.")
            .argument("low-wait", Arg::Number, "Milliseconds for which it ignores the signal after coming to rest.")
            .signalInlet("in", "The signal to watch. Of several channels, the highest counts.")
            .on<&Threshold::configure>("set high high-wait low low-wait", "Replaces the four arguments.")
            .inlet("state", "Whether it counts as triggered.")
            .on<&Threshold::force>("float", "0 rests and any other number triggers, with no bang and no wait.")
            .outlet("triggered", "A bang after the block in which the signal reached the high level.")
            .outlet("rested", "A bang after the block in which it fell below the low level.");
    }

    void process(const dsp::Block& block) override {
        if (wait_ > 0) {
            wait_ -= blockMilliseconds_;
        } else if (crosses(block)) {
            triggered_ = !triggered_;
            wait_ = triggered_ ? highWait_ : lowWait_;
            clock_.setAfter(0);
        }
    }

private:
    void prepare(BlockPlan& plan) override {
        plan.setsClocks();
        blockMilliseconds_ = 1000 * plan.format.blockSize / plan.format.sampleRate;
    }

    bool crosses(const dsp::Block& block) const {
        for (std::size_t i = 0; i < static_cast<std::size_t>(block.frames); ++i) {
            float highest = block.in(0)[i];
            for (int channel = 1; channel < block.inputChannels; ++channel)
                highest = std::max(highest, block.in(0, channel)[i]);
            if (triggered_ ? highest < low_ : highest >= high_)
                return true;
        }
        return false;
    }

    void configure(double high, double highWait, double low, double lowWait) {
        high_ = static_cast<float>(high);
        low_ = static_cast<float>(std::min(low, high));
        highWait_ = highWait;
        lowWait_ = lowWait;
    }

    void force(double state) {
        triggered_ = state != 0;
        wait_ = 0;
    }

    float high_ = 0;
    float low_ = 0;
    double highWait_ = 0;
    double lowWait_ = 0;
    double wait_ = 0;
    double blockMilliseconds_ = 0;
    bool triggered_ = false;
    Clock clock_{*this, [this] { outlet(triggered_ ? 0 : 1).bang(); }};
};

} // namespace

void addDetectors(Registry& registry) {
    registry.add(EnvelopeFollower::declare());
    registry.add(Threshold::declare());
}

} // namespace cordage::objects
