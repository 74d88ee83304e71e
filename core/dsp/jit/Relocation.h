#pragma once

#include <cstdint>
#include <span>

namespace cordage::dsp::jit {

/// Makes the instruction or datum at the start of `place` refer to the address `target`, as ELF's relocation `type`
/// says. False if the type is not one that a function needs to reach its own constants, or `place` is too short.
bool applyRelocation(std::uint32_t type, std::span<char> place, std::uint64_t target);

} // namespace cordage::dsp::jit
