#pragma once

#include "core/patch/model/Patch.h"

#include <filesystem>

namespace cordage {

class Registry;

struct Collection {
    std::filesystem::path patch;
    /// How many other files were copied.
    std::size_t files = 0;
    /// What could not be found or copied.
    std::vector<std::string> warnings{};
};

/// Writes a patch into a new or empty folder, with every abstraction, compiled object, sound and other file that a box
/// in it or in those abstractions names. `file` is where the patch runs. None of it is run. Throws FileError.
Collection collectPatch(const Patch& patch, const std::filesystem::path& file, const std::filesystem::path& folder,
                        const Registry& registry, std::vector<std::string> searchPaths);

} // namespace cordage
