#pragma once

#include <string>

namespace cordage::dsp::jit {

struct Status {
    bool works = false;
    /// The LLVM and the instruction set if it works, and otherwise the cause.
    std::string detail;
};

/// Whether machine code can be made. This loads LLVM and compiles a trial, so it is not for the engine's thread.
Status machineCodeStatus();
/// The same in sentences, with whatever keeps code from being compiled or cached.
std::string describeMachineCode();

/// For the above to tell. Failing changes no sample, so nothing else would show it.
void noteFailure(std::string cause);

} // namespace cordage::dsp::jit
