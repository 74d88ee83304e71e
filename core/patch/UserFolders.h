#pragma once

#include <string>
#include <vector>

namespace cordage {

/// The folders that the user has listed in the editor's settings. Throws FileError if a settings file cannot be read.
std::vector<std::string> savedSearchPaths();

/// The folder for the user's own abstractions, sounds and compiled objects, which is made if it is missing and can be.
/// Empty if the user has no home.
std::string makePersonalFolder();

/// The one order in which the editor and the command line search: `given` for this run, `saved`, and `personal`.
std::vector<std::string> joinSearchPaths(std::vector<std::string> given, const std::vector<std::string>& saved,
                                         const std::string& personal);

} // namespace cordage
