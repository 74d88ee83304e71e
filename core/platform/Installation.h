#pragma once

#include <filesystem>

namespace cordage {

/// The shared library that holds the engine. Everything else is found from it, so an installation can be moved, and
/// works inside any program.
const std::filesystem::path& engineLibrary();

/// The folder that holds bin/, lib/ and share/. A build folder is laid out in the same way.
const std::filesystem::path& installationPrefix();

/// What Cordage keeps for the user between runs: `cordage` in $XDG_STATE_HOME, or else in ~/.local/state.
std::filesystem::path stateFolder();

} // namespace cordage
