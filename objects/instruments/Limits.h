#pragma once

#include "core/engine/object/Setup.h"

#include <fmt/format.h>

namespace cordage::objects {

/// Unlike std::clamp, this turns NaN into `low`.
constexpr double heldTo(double value, double low, double high) {
    return value > low ? (value < high ? value : high) : low;
}

/// An argument that counts something, and is `usual` if it is 0. Throws BadArguments.
inline int countArgument(double given, int usual, int most, std::string_view things) {
    if (!(given >= 0 && given <= most))
        throw BadArguments(fmt::format("the number of {} must be from 1 to {}, not {}", things, most, given));
    return given < 1 ? usual : toInt(given);
}

} // namespace cordage::objects
