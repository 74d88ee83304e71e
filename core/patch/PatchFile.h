#pragma once

#include "core/patch/model/Patch.h"
#include "core/platform/FileError.h"

#include <filesystem>

namespace cordage {

enum class PatchFormat { Json, Pd };

struct LoadedPatch {
    Patch patch;
    /// What had to be skipped, each with file and line.
    std::vector<std::string> warnings;
};

/// By extension, in any case. Everything but .pd is JSON.
PatchFormat formatOf(const std::filesystem::path& file);

/// `origin` names the text in errors. Throws FileError.
LoadedPatch parsePatch(std::string_view text, PatchFormat format, std::string_view origin);
std::string formatPatch(const Patch& patch, PatchFormat format);

/// Both throw FileError. A save that fails leaves the old file whole.
LoadedPatch loadPatch(const std::filesystem::path& file);
void savePatch(const Patch& patch, const std::filesystem::path& file);

} // namespace cordage
