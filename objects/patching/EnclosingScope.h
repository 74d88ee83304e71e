#pragma once

#include "core/engine/canvas/Canvas.h"

namespace cordage::objects {

/// Level 0 is the file that the object is in, 1 the file that uses that one, and so on as far as there are any.
inline const Scope& enclosingScope(const Object& object, int level) {
    const Scope* scope = &object.canvas().scope();
    for (; level > 0 && scope->parent != nullptr; --level)
        scope = scope->parent;
    return *scope;
}

} // namespace cordage::objects
