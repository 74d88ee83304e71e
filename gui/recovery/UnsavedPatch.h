#pragma once

#include "core/patch/model/Patch.h"

#include <filesystem>

namespace cordage {

/// An entry of the journal. Its file is an ordinary patch, with the other members under the key `recovery`.
struct UnsavedPatch {
    Patch patch;
    /// Empty if it has never been saved.
    std::string file;
    /// Document::runsAs.
    std::string runsAs;
    /// Document::fileStamp.
    std::string fileStamp;

    /// Both throw FileError.
    static UnsavedPatch read(const std::filesystem::path& entry);
    void write(const std::filesystem::path& entry) &&;
};

} // namespace cordage
