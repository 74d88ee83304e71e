#pragma once

#include "core/patch/PatchFile.h"

namespace cordage {

/// Gives UTF-8 with LF line ends and no byte order mark. UTF-16 and UTF-32 are recognised. Bytes that are not
/// UTF-8 are Latin-1, as Windows extends it.
std::string decodeText(std::string_view bytes);

/// A whole file, through decodeText. Throws FileError.
std::string readTextFile(const std::filesystem::path& file);

/// Replaces the file in one step, so that a failure leaves the old one whole. It keeps its permissions, and a symbolic
/// link is followed. Throws FileError.
void writeTextFile(const std::filesystem::path& file, std::string_view text);

} // namespace cordage
