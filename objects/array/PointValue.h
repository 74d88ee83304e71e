#pragma once

#include <cmath>

namespace cordage::objects {

/// An array's point as a number for a message. Arrays are narrower than messages, so a 0.7 that was written would come
/// back as 0.699999988, fail [select 0.7] and round down when scaled. A short decimal that fits the point is preferred.
inline double pointValue(float point) {
    const float size = std::abs(point);
    // Whole numbers and simple fractions are exact as they are.
    if (!(size < 1e5F) || 16 * point == static_cast<float>(static_cast<int>(16 * point)))
        return point;
    const double scale = size < 1      ? 1e6
                         : size < 10   ? 1e5
                         : size < 100  ? 1e4
                         : size < 1e3F ? 1e3
                         : size < 1e4F ? 100
                                       : 10;
    const double decimal = static_cast<int>(point * scale + (point < 0 ? -0.5 : 0.5)) / scale;
    return static_cast<float>(decimal) == point ? decimal : point;
}

} // namespace cordage::objects
