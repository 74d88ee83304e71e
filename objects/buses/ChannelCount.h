#pragma once

#include "core/engine/object/Object.h"

namespace cordage::objects {

/// A number of channels as a user gave it: `fallback` if it is under 1, and the most there can be, with an error, if
/// it is more than that.
inline int channelCount(const Object& user, double asked, int fallback = 1) {
    constexpr int most = 4096;
    if (asked > most) {
        user.error("a signal can have at most {} channels", most);
        return most;
    }
    return asked >= 1 ? toInt(asked) : fallback;
}

} // namespace cordage::objects
