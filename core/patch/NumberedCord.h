#pragma once

#include <array>
#include <cstddef>
#include <vector>

namespace cordage {

/// A cord as a reader meets it: with its boxes by number, and with its place in the file.
struct NumberedCord {
    std::array<int, 4> ends; ///< box, outlet, box, inlet
    std::size_t offset = 0;
};

/// Which of the cords join the same ports as an earlier one.
std::vector<bool> repeatedCords(const std::vector<NumberedCord>& cords);

} // namespace cordage
