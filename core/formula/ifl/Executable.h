#pragma once

#include "core/dsp/jit/CodeMaker.h"
#include "core/formula/ifl/Translation.h"

#include <atomic>

namespace cordage::formula::ifl {

/// A program, and its machine code once there is any.
struct Executable {
    explicit Executable(Program parsed) : program(std::move(parsed)) {}

    const Program program;
    /// Written before `code` is.
    std::vector<Callee> callees;
    std::atomic<MachineCode> code = nullptr;
};

/// Gives the program machine code that lasts as long as `maker`, while another thread may be playing it. It stays
/// without if there is no LLVM, or if it is so long that compiling would take many seconds.
void compile(Executable& executable, dsp::jit::CodeMaker& maker);

} // namespace cordage::formula::ifl
