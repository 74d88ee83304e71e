#pragma once

#include <filesystem>

// The patch files that the user has trusted. Trust is for one content at one path, so a download that takes a file's
// place does not inherit it.
namespace cordage {

/// Our own examples are trusted too.
bool isTrustedFile(const std::filesystem::path& file);

/// Trusts the file as it now is. Throws FileError.
void trustFile(const std::filesystem::path& file);

} // namespace cordage
