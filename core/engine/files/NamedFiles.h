#pragma once

#include "core/patch/model/Patch.h"

#include <filesystem>
#include <map>
#include <optional>

namespace cordage {

struct Scope;

/// The abstractions, compiled objects, sounds and other files that a patch names, at any depth, laid out for a new
/// folder.
struct NamedFiles {
    struct File {
        std::filesystem::path origin;
        /// For a patch in which some name has to change.
        std::optional<Patch> rewritten{};
    };

    /// By their places, relative to the new folder.
    std::map<std::filesystem::path, File> files{};
    /// The patch itself, if some name in it has to change.
    std::optional<Patch> rewritten{};
    /// Two different files would take one place, so one is left out.
    bool hasClash = false;
    /// What could not be found or read.
    std::vector<std::string> warnings{};
};

enum class AbsoluteNames { Include, Skip };

/// `scope` is where the patch runs, with its declarations applied, and `place` its own name in the new folder. Nothing
/// is run or written.
NamedFiles findNamedFiles(const Patch& patch, const Scope& scope, const std::filesystem::path& place,
                          AbsoluteNames absolute);

} // namespace cordage
