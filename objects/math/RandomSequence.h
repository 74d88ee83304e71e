#pragma once

#include <cstdint>

// The two recurrences that give random boxes the numbers they would draw in Pd.
namespace cordage::objects {

/// From the seed of one box to that of the next.
constexpr std::uint32_t followingSeed(std::uint32_t seed) {
    return seed * 435898247U + 938284287U;
}

/// Advances the state, and gives a number from 0 up to 1.
constexpr double drawFraction(std::uint32_t& state) {
    state = state * 472940017U + 832416023U;
    return state * 0x1p-32;
}

} // namespace cordage::objects
