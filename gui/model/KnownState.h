#pragma once

#include "core/patch/Patch.h"

namespace cordage {

/// What the engine last added to a patch for saving: the points of arrays, the contents of texts, the values of
/// scalars.
struct KnownState {
    Patch without;
    Patch with;

    /// Adds the same to a later form of the patch, but for what has been edited since.
    Patch addedTo(Patch later) const;
};

} // namespace cordage
