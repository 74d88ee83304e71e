#pragma once

#include <memory>
#include <string>

namespace cordage::dsp::jit {

/// LLVM's ORC JIT, through its C interface. The library is loaded only when one of these is made, because that takes
/// longer than all the rest of starting up.
class Llvm {
public:
    /// Takes LLVM 15 or later, or the library that CORDAGE_LLVM names. Throws std::runtime_error to say why it cannot.
    static std::unique_ptr<Llvm> load();
    ~Llvm();

    /// The name by which it was found.
    const std::string& library() const;

    struct Compiled {
        /// Lasts as long as the Llvm does.
        void* function;
        /// The object file that it was linked from.
        std::string object;
    };
    /// Compiles the one function of a module of LLVM IR. Throws std::runtime_error if LLVM refuses it.
    /// `passes` is a pipeline of optimisations, written as for LLVM's `opt`; it may be empty.
    Compiled compile(const std::string& ir, std::string_view function, std::string_view passes = {});

private:
    struct Api;
    Llvm(const Api& api, void* session);

    const Api& api_;
    void* session_;
    std::string latestObject_;
    int modules_ = 0;
};

} // namespace cordage::dsp::jit
