#pragma once

#include <compare>

namespace cordage {

/// Where a box stands in Pd's order, whichever program runs it. Of two boxes, the one with the lesser runs first.
struct SortPosition {
    unsigned inMainProgram = 0;
    /// Less for a newer segment of the same insertion point.
    int segment = 0;
    unsigned inSegment = 0;

    auto operator<=>(const SortPosition&) const = default;
};

} // namespace cordage
