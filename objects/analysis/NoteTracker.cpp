#include "objects/analysis/NoteTracker.h"

#include "core/message/Atom.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace cordage::objects {

bool NoteTracker::hearsAttack(const Settings& settings, double level, double period) {
    const int frames = std::clamp(toInt(std::ceil(settings.growthTime / period)), 1, static_cast<int>(levels_.size()));
    const double lowest = *std::min_element(levels_.begin(), levels_.begin() + frames);
    std::shift_right(levels_.begin(), levels_.end(), 1);
    levels_.front() = level;
    sinceAttack_ += period;
    if (level < settings.leastLevel || level < lowest + settings.growth)
        return false;
    // A rise that goes on and on is all one attack.
    levels_.fill(level);
    return std::exchange(sinceAttack_, 0) > settings.growthTime;
}

NoteTracker::Events NoteTracker::step(const Settings& settings, std::optional<double> pitch, double level,
                                      double period) {
    Events events{.attack = hearsAttack(settings, level, period)};
    const bool sounds = pitch && level >= settings.leastLevel;
    if (events.attack || !sounds)
        note_.reset();
    if (events.attack || !sounds || (count_ > 0 && std::abs(*pitch - sum_ / count_) > settings.vibrato))
        sum_ = count_ = 0;
    if (!sounds)
        return events;

    sum_ += *pitch;
    ++count_;
    const double mean = sum_ / count_;
    if (count_ * period >= settings.stableTime && (!note_ || std::abs(mean - *note_) > settings.vibrato))
        events.note = note_ = mean;
    return events;
}

} // namespace cordage::objects
