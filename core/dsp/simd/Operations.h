#pragma once

#include "core/dsp/kernel/Op.h"

#include <string_view>

namespace cordage::dsp::simd {

/// Every buffer is a whole number of these, whatever the instruction set.
inline constexpr std::size_t groupSize = 16;

constexpr std::size_t wholeGroups(std::size_t samples) {
    return (samples + groupSize - 1) / groupSize * groupSize;
}

/// One operation, bound to its memory. Varying values lie frame after frame, each frame `width` lanes wide.
struct Call {
    /// Does `frames` frames, from `first` on.
    using Function = void (*)(const Call& call, std::size_t first, std::size_t frames, std::size_t width);

    Function run = nullptr;
    std::array<const float*, maxOperands> in{};
    /// From one frame to the next; 0 for a steady operand.
    std::array<std::uint32_t, maxOperands> stride{};
    std::array<float*, maxResults> out{};
    std::array<float*, maxStates> state{};
    float (*function)(float, float) = nullptr;
};

struct InstructionSet {
    std::string_view name;
    /// In LLVM's terms. Empty for plain scalars, for which no machine code is made.
    std::string_view features;
};

/// The precompiled loops for one instruction set.
struct Operations {
    /// `width` must be a multiple of groupSize.
    std::array<Call::Function, definedOps + 1> vector{};
    /// `width` must be 1.
    std::array<Call::Function, definedOps + 1> scalar{};

    std::size_t lanes = 1;
    /// Whether mulAdd rounds once.
    bool fusesMulAdd = false;
    InstructionSet instructionSet;
};

/// For the best instruction set that the machine has. On x86-64 the environment variable CORDAGE_SIMD, set to `avx2`,
/// `sse4` or `scalar`, rules out the better ones.
const Operations& operations();

} // namespace cordage::dsp::simd
