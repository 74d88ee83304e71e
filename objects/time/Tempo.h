#pragma once

#include "core/engine/object/Scheduler.h"
#include "core/message/Symbol.h"

namespace cordage::objects {

/// The unit in which a box counts time: a millisecond, until it is told `tempo 120 permin` or the like.
class Tempo {
public:
    Tempo() = default;
    /// An amount that is not positive counts as 1. `user` reports an unknown unit, which gives one millisecond.
    Tempo(const Object& user, double amount, Symbol unit);
    /// From creation arguments, which may be absent.
    static Tempo fromArguments(const Object& user, double amount, Symbol unit) {
        return amount != 0 ? Tempo(user, amount, unit) : Tempo();
    }

    Time duration(double units) const { return units * unit_; }
    double unitsIn(Time duration) const { return duration / unit_; }

    /// Sets the clock this many units from now.
    void schedule(Clock& clock, double units) const { clock.setAt(clock.scheduler().now() + duration(units)); }
    /// Becomes `next`, and stretches what remains of the clock's wait to suit, unless that was counted in samples.
    void change(const Tempo& next, Clock& clock);

private:
    Time unit_ = timePerMillisecond;
    bool inSamples_ = false;
};

} // namespace cordage::objects
