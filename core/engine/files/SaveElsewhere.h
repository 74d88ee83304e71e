#pragma once

#include "core/patch/model/Patch.h"

#include <filesystem>
#include <optional>

namespace cordage {

class Canvas;
class Registry;

/// What has been done so that a patch finds its files from another folder.
struct Relocation {
    /// The files that the patch would have lost, relative to its folder.
    std::vector<std::filesystem::path> files{};
    /// Where they were, if they have been copied.
    std::vector<std::filesystem::path> origins{};
    /// If they have not: a [declare] that the patch needs in order to find them where they are, and why.
    std::optional<Box> declaration{};
    std::string obstacle{};

    /// For the user; empty if nothing needed doing.
    std::string describe() const;
};

/// Before a patch that runs as `from` is saved as `to`: copies the files that it would lose, unless something speaks
/// against that. No file is ever written over.
Relocation relocateFiles(const Patch& patch, const std::filesystem::path& from, const std::filesystem::path& to,
                         const Registry& registry);

/// Afterwards: has the live patch look for files from its new place, and use the copies of its abstractions.
void moveLivePatch(Canvas& patch, const std::string& file, const Relocation& relocation);

} // namespace cordage
