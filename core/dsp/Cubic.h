#pragma once

#include <algorithm>
#include <span>

namespace cordage::dsp {

/// Lagrange's cubic through the four points around a position, which is held to 1..size-2. A shorter table gives 0.
inline double cubicAt(std::span<const float> table, double position) {
    if (table.size() < 4)
        return 0;
    position = position > 1 ? std::min(position, static_cast<double>(table.size() - 2)) : 1;
    const std::size_t index = std::min(static_cast<std::size_t>(position), table.size() - 3);
    const auto points = table.subspan(index - 1, 4);
    const double u = position - static_cast<double>(index);
    return u * (u - 1) * (points[3] * (u + 1) - points[0] * (u - 2)) / 6 +
           (u + 1) * (u - 2) * (points[1] * (u - 1) - points[2] * u) / 2;
}

} // namespace cordage::dsp
