#pragma once

#include "core/patch/Patch.h"

namespace cordage {

class Registry;
class SelfDescription;
struct Class;

// A patch in which to try a box: something to click or hear at each inlet, and a display at each outlet.

/// For a built-in object or a plug-in, which is looked for in `searchPaths`.
Patch makeHelpPatch(const Class& object, const Registry& registry, std::vector<std::string> searchPaths = {});
Patch makeHelpPatch(const SelfDescription& abstraction);

} // namespace cordage
