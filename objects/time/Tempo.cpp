#include "objects/time/Tempo.h"

#include "core/engine/Engine.h"
#include "core/engine/object/Object.h"

namespace cordage::objects {

Tempo::Tempo(const Object& user, double amount, Symbol unit) {
    std::string_view word = unit.text();
    const bool inverse = word.starts_with("per");
    word.remove_prefix(inverse ? 3 : 0);
    inSamples_ = word.starts_with("sam");
    if (inSamples_) {
        unit_ = user.engine().scheduler().timePerSample();
    } else if (word.starts_with("sec")) {
        unit_ *= 1000;
    } else if (word.starts_with("min")) {
        unit_ *= 60000;
    } else if (word != "msec" && word != "millisecond") {
        user.error("'{}' is not a unit of time: use msec, sec, min or samp, with or without 'per' in front",
                   unit.text());
        return;
    }
    if (amount > 0)
        unit_ = inverse ? unit_ / amount : unit_ * amount;
}

void Tempo::change(const Tempo& next, Clock& clock) {
    if (clock.isSet() && !inSamples_ && next.unit_ != unit_)
        next.schedule(clock, unitsIn(clock.due() - clock.scheduler().now()));
    *this = next;
}

} // namespace cordage::objects
