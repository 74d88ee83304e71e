#pragma once

#include <string>
#include <string_view>

namespace cordage {

/// The path of another of Cordage's programs: beside the running one, or in the `bin` folder next to its own.
/// Throws std::runtime_error if it is not there.
std::string siblingProgram(std::string_view name);

} // namespace cordage
