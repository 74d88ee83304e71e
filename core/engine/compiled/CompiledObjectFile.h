#pragma once

#include "core/engine/object/Class.h"

#include <filesystem>

namespace cordage {

/// The compiled object for [NAME] is a file called NAME with this after it.
inline constexpr std::string_view compiledObjectSuffix = ".cordage.so";

/// Runs the file's code, so the caller must have decided that it may. The class lasts as long as the process, and
/// a file is loaded only once. Any thread may call this. Throws FileError.
const Class& loadCompiledObject(const std::filesystem::path& file);

/// One of that name that has been loaded from any folder, or null.
const Class* loadedObject(std::string_view name);

/// Where a class was loaded from; empty for one of Cordage's own.
std::filesystem::path compiledObjectFileOf(const Class& declaration);

} // namespace cordage
