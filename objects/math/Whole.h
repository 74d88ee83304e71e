#pragma once

#include <cstdint>

namespace cordage::objects {

/// Truncates toward zero. It saturates early enough that sums and negations cannot overflow, and NaN gives 0.
constexpr std::int64_t toWhole(double number) {
    constexpr std::int64_t limit = std::int64_t{1} << 61;
    if (number > -static_cast<double>(limit) && number < static_cast<double>(limit))
        return static_cast<std::int64_t>(number);
    return number > 0 ? limit : number < 0 ? -limit : 0;
}

} // namespace cordage::objects
