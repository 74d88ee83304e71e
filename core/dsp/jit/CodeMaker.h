#pragma once

#include "core/dsp/jit/CodeCache.h"
#include "core/dsp/jit/LoadedObject.h"

#include <unordered_map>
#include <vector>

namespace cordage::dsp::jit {

class Llvm;

/// Gets the machine code for LLVM IR: from memory, from the cache, or else from LLVM. One thread at a time may
/// use it, and the code lasts as long as it does.
class CodeMaker {
public:
    CodeMaker();
    CodeMaker(const CodeMaker&) = delete;
    CodeMaker& operator=(const CodeMaker&) = delete;
    ~CodeMaker();

    struct Order {
        std::string_view function;
        /// As for Llvm::compile.
        std::string_view passes{};
        /// Not if the IR holds addresses, which are good for this process only.
        bool cacheable = true;
        /// If not, only code that was compiled before is used.
        bool mayCompile = true;
    };
    /// Null if there is no LLVM, or it refuses. Status.h then tells why.
    void* codeFor(const std::string& ir, const Order& order);

private:
    CodeCache cache_;
    std::vector<LoadedObject> loaded_;
    std::unique_ptr<Llvm> llvm_;
    bool triedLlvm_ = false;
    /// By IR.
    std::unordered_map<std::string, void*> known_;
};

} // namespace cordage::dsp::jit
