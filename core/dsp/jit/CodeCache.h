#pragma once

#include <optional>
#include <string>

namespace cordage::dsp::jit {

/// Keeps compiled object files between runs, so that a patch that has been played before runs at full speed from its
/// first blocks, and does not even load LLVM. Every failure is just a miss.
///
/// The folder is `cordage/code` in the user's cache, or the value of CORDAGE_CODE_CACHE; an empty value turns it off.
class CodeCache {
public:
    CodeCache();

    const std::string& folder() const { return folder_; }

    /// Makes the folder. Returns why nothing can be stored in it, or else nothing.
    std::string prepare() const;

    /// The object file that was stored for exactly this LLVM IR.
    std::optional<std::string> find(const std::string& ir) const;
    void store(const std::string& ir, const std::string& object) const;

private:
    std::string pathFor(const std::string& ir) const;
    void evict() const;

    std::string folder_;
};

} // namespace cordage::dsp::jit
