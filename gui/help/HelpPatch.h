#pragma once

#include "core/patch/ObjectInfo.h"

namespace cordage {

// A patch in which to try a box: something to click or hear at each inlet, and a display at each outlet.

/// The box at the heart of the help patch of a built-in object or a compiled object.
Box boxToTry(const ObjectInfo& object);
/// `made` has the ports of that box.
Patch makeHelpPatch(const ObjectInfo& object, const ObjectInfo& made);
Patch makeHelpPatch(const ObjectInfo& abstraction);

} // namespace cordage
