#pragma once

#include "core/engine/Engine.h"

#include <set>

namespace cordage {

struct Scope;

/// Folders that are on an engine's search path only because a patch put them there.
struct FoldersFromPatches : Service {
    std::set<std::string> folders;
};

/// The rest of the search path: the folders that the user chose, whose compiled objects load without a question.
std::vector<std::string> userFolders(Engine& engine);

/// The compiled object for a box, from the user's folders or else from the patch's; null if there is none.
/// Throws FileError for one that cannot be used, and BadArguments for one that the patch may not load.
const Class* findCompiledObject(const Scope& scope, Symbol name);

struct ObjectListing {
    /// The built-in objects that can be typed, in their order, and then the compiled objects by name.
    std::vector<const Class*> classes;
    /// Why each of the other compiled objects cannot be used.
    std::vector<std::string> refusals;
};
/// For completion and the reference. It loads every compiled object in these folders, so they must be the user's own.
ObjectListing listObjects(const Registry& builtins, const std::vector<std::string>& folders);

} // namespace cordage
