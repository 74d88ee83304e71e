#pragma once

#include "core/engine/object/Object.h"

namespace cordage {

/// The object for a box. It never fails: a box that cannot be made is reported, and gets an inert stand-in.
///
/// A name is looked for among Pd's built-in objects, then on the search path as an abstraction and as a compiled
/// object, and last among Cordage's additions, so that nothing we add can shadow what an old patch uses.
std::unique_ptr<Object> makeObject(Canvas& canvas, const std::shared_ptr<const Box>& box);

/// An object that has no box, or null if the registry lacks the class.
std::unique_ptr<Object> makeHiddenObject(Canvas& canvas, std::string_view className);

bool isBroken(const Object& object);
/// Gives a stand-in at least this many ports. Returns whether the object is one.
bool growIfBroken(Object& object, int inlets, int outlets);

} // namespace cordage
