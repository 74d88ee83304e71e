#pragma once

#include "gui/canvas/patching/Situation.h"

namespace cordage::patching {

/// Moves the selected boxes into a new subpatch, with a port for each outlet whose cords cross its border.
Change toSubpatch(const Situation& now, std::string_view name);

struct Extraction {
    /// To be saved under the name before the change is made.
    Patch abstraction;
    Change change;
};
/// The same, for a file. Any `$0`, `$1` and so on are handed in as arguments, so they keep their values.
Extraction toAbstraction(const Situation& now, std::string_view name);

/// Puts `contents`, those of the subpatch or abstraction in `box`, in its place.
Change unpack(const Situation& now, const Box& box, const Patch& contents);

/// After a subpatch's contents change from `before` to `after`: the steps in its parent that keep each cord with the
/// [inlet] or [outlet] that it had.
std::vector<edit::Step> followPorts(const Patch& parent, const BoxId& subpatch, const Patch& before,
                                    const Patch& after);

} // namespace cordage::patching
