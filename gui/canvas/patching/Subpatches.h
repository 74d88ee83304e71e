#pragma once

#include "gui/canvas/patching/Situation.h"

#include <map>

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

/// Only the [inlet] and [outlet] boxes, with nothing that does not bear on their order.
Patch portsOf(const Patch& patch);

/// The cords that have lost their port, by the id of its box.
using ParkedCords = std::multimap<BoxId, Cord>;

/// After a subpatch's contents change from `before` to `after`: the steps in its parent that keep each cord with the
/// [inlet] or [outlet] that it had. With `parked`, a cord that loses its port comes back when the port does.
std::vector<edit::Step> followPorts(const Patch& parent, const BoxId& subpatch, const Patch& before, const Patch& after,
                                    ParkedCords* parked = nullptr);

} // namespace cordage::patching
