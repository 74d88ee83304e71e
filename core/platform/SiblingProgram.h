#pragma once

#include <string>
#include <string_view>

namespace cordage {

/// The path of another of Cordage's programs: in the installation's `bin` folder, or beside the engine's library.
/// Throws std::runtime_error if it is not there.
std::string siblingProgram(std::string_view name);

} // namespace cordage
