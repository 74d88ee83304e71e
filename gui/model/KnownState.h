#pragma once

#include "core/patch/Patch.h"

namespace cordage {

/// The engine's answer when it is asked for a document's data.
struct StateReport {
    /// All of it, as a save would write it.
    std::optional<Patch> whole;
    /// Or single boxes, each after the way to it.
    std::vector<std::pair<CanvasPath, Box>> boxes{};
    /// In a copy of an abstraction: the boxes whose data is the copy's own, and does not belong in the file.
    std::vector<CanvasPath> copysOwn{};
};

/// What the engine last added to a patch for saving: the points of arrays, the contents of texts, the values of
/// scalars.
struct KnownState {
    Patch without;
    Patch with;

    /// Adds the same to a later form of the patch, but for what has been edited since.
    Patch addedTo(Patch later) const;
    /// The state of that later form, of which the report tells all or part.
    KnownState updated(Patch later, StateReport report) const;
};

/// The box at the end of the path, or null.
const Box* boxAt(const Patch& patch, const CanvasPath& path);

} // namespace cordage
