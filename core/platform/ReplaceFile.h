#pragma once

#include <filesystem>
#include <string_view>

namespace cordage {

/// Gives a regular file new contents in one step, or makes it. It keeps its owner, permissions, extended attributes and
/// links of both kinds. Throws FileError, and the old file is then whole.
void replaceFile(const std::filesystem::path& file, std::string_view bytes);

} // namespace cordage
