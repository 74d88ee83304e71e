#pragma once

#include "core/engine/object/Object.h"

namespace cordage {

/// Runs what a box sets off. If memory runs out on the way, the rest of that is dropped and the box is named.
template <class Action> void survivingLackOfMemory(const Object& box, const Action& action) {
    try {
        action();
    } catch (const std::bad_alloc&) {
        box.error("there is not enough memory for a message from here, so the rest of it was dropped");
    }
}

} // namespace cordage
