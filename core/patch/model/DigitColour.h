#pragma once

#include "core/message/Atom.h"

#include <algorithm>

namespace cordage {

/// The `#rrggbb` for a colour as arrays and data structures give it: one decimal digit each for red, green and blue.
inline std::string colourFromDigits(double number) {
    constexpr std::string_view hex = "0123456789abcdef";
    const auto digits = static_cast<std::size_t>(std::clamp(toInt(number), 0, 999));
    std::string colour = "#";
    for (const std::size_t digit : {digits / 100, digits / 10 % 10, digits % 10}) {
        const std::size_t level = std::min<std::size_t>(digit * 32, 255);
        colour += {hex[level / 16], hex[level % 16]};
    }
    return colour;
}

} // namespace cordage
