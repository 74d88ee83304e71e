#pragma once

#include "core/protocol/Reports.h"

namespace cordage {

/// What the engine last added to a patch for saving: the points of arrays, the contents of texts, the values of
/// scalars.
struct KnownState {
    Patch without;
    Patch with;

    /// Adds the same to a later form of the patch, but for what has been edited since.
    Patch addedTo(Patch later) const;
    /// The state of that later form, of which the report tells all or part.
    KnownState updated(Patch later, report::State report) const;
};

/// The box at the end of the path, or null.
const Box* boxAt(const Patch& patch, const CanvasPath& path);

} // namespace cordage
