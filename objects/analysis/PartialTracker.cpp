#include "objects/analysis/PartialTracker.h"

#include <algorithm>
#include <cmath>

namespace cordage::objects {

void PartialTracker::follow(std::span<const Peak> peaks, std::size_t count) {
    last_.swap(tracks_);
    last_.resize(count);
    tracks_.assign(count, {});
    newcomers_.clear();
    for (const Peak& peak : peaks)
        if (!carryOn(peak))
            newcomers_.push_back(peak);
    for (const Peak& peak : newcomers_)
        begin(peak);
}

bool PartialTracker::carryOn(const Peak& peak) {
    constexpr double semitone = 0.06;
    double reach = std::max(1.5, semitone * peak.bin);
    Track* nearest = nullptr;
    for (std::size_t index = 0; index < tracks_.size(); ++index) {
        const double distance = std::abs(last_[index].bin - peak.bin);
        if (last_[index].state != State::Empty && tracks_[index].state == State::Empty && distance < reach) {
            reach = distance;
            nearest = &tracks_[index];
        }
    }
    if (nearest != nullptr)
        *nearest = {peak.bin, peak.amplitude, State::Continues};
    return nearest != nullptr;
}

/// If it can, it leaves a track that has just ended alone, so that an oscillator on that one has time to fade.
void PartialTracker::begin(const Peak& peak) {
    auto chosen = std::ranges::find(tracks_, State::Empty, &Track::state);
    for (std::size_t index = 0; index < tracks_.size(); ++index) {
        if (tracks_[index].state == State::Empty && last_[index].state == State::Empty) {
            chosen = tracks_.begin() + static_cast<std::ptrdiff_t>(index);
            break;
        }
    }
    *chosen = {peak.bin, peak.amplitude, State::Begins};
}

} // namespace cordage::objects
