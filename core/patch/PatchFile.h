#pragma once

#include "core/patch/Patch.h"

#include <filesystem>
#include <stdexcept>

namespace cordage {

/// A file that cannot be read or written. The text names the file, the line where there is one, and the cause.
class FileError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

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
