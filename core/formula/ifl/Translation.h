#pragma once

#include "core/formula/ifl/IflProgram.h"

namespace cordage::formula::ifl {

using Callee = double (*)(double, double);

/// Computes at least one frame, on the numbers and the delay memory of an Interpreter.
using MachineCode = void (*)(double* numbers, double* delayMemory, const float* input, float* output,
                             std::size_t frames, const Callee* callees);

/// A program as a MachineCode function in LLVM IR. It gives the same bits as the interpreter.
struct Translation {
    static constexpr std::string_view functionName = "program";
    /// None of these reorders arithmetic, or brings in calls to a library.
    static constexpr std::string_view passes =
        "function(sroa,early-cse,simplifycfg,instsimplify,loop-mssa(licm),gvn,simplifycfg,adce)";

    std::string ir;
    /// The IR holds no addresses, so that its code can be kept between runs.
    std::vector<Callee> callees;
};

Translation translate(const Program& program);

} // namespace cordage::formula::ifl
