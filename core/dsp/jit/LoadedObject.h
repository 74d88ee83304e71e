#pragma once

#include <memory>
#include <optional>
#include <string_view>

namespace cordage::dsp::jit {

/// An object file with one self-contained function, linked into executable memory without LLVM's help.
class LoadedObject {
public:
    /// Nothing if the file is not ELF for this processor, or needs more than its own code and constants.
    static std::optional<LoadedObject> load(std::string_view file);

    void* function() const { return function_; }

private:
    LoadedObject(std::shared_ptr<char> memory, void* function) : memory_(std::move(memory)), function_(function) {}

    std::shared_ptr<char> memory_;
    void* function_;
};

} // namespace cordage::dsp::jit
