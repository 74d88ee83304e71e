#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>

namespace cordage::audio {

/// How much a device has lately taken at once. Sound servers call back in bursts, and the engine cannot refill the ring
/// in the middle of one.
class DemandMeter {
public:
    /// In frames: the most that was asked for in one callback, and in one run of them.
    struct Demand {
        std::size_t period = 1;
        std::size_t burst = 0;
    };
    /// A peak is remembered for at least this many seconds, and at most twice as many.
    static constexpr double memory = 10;

    /// `now` is in seconds, from any origin.
    Demand add(std::size_t frames, double sampleRate, double now) {
        constexpr double longestBurst = 0.15;
        const double played = (now - std::exchange(last_, now)) * sampleRate;
        // Draining faster than real time lets the meter settle, whatever the drift of the device's clock.
        backlog_ = std::clamp(backlog_ - 1.25 * played, 0.0, longestBurst * sampleRate) + static_cast<double>(frames);
        if (now - recentSince_ >= memory) {
            peak_ = std::exchange(recent_, {});
            recentSince_ = now;
        }
        for (Demand* demand : {&peak_, &recent_})
            *demand = {std::max(demand->period, frames), std::max(demand->burst, static_cast<std::size_t>(backlog_))};
        return peak_;
    }

private:
    double last_ = 0;
    double backlog_ = 0;
    double recentSince_ = 0;
    Demand peak_;
    Demand recent_;
};

} // namespace cordage::audio
