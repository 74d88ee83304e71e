#pragma once

#include "core/dsp/kernel/Routine.h"
#include "core/dsp/simd/Operations.h"

namespace cordage::dsp::jit {

inline constexpr std::string_view routineName = "routine";

/// A module of LLVM IR with one function of the type MachineCode, which does the routine's per-sample work with
/// its values in registers, and gives the same bits as `target`'s precompiled loops.
std::string emitRoutine(const Routine& routine, Shape shape, const simd::Operations& target);

} // namespace cordage::dsp::jit
