#pragma once

#include "gui/canvas/patching/Situation.h"

namespace cordage::patching {

/// Why the cord cannot be made, as a sentence; empty if it can.
std::string whyNot(const Situation& now, const Ends& cord);

Change connect(const Situation& now, const Ends& cord);
/// Makes the cord, and others like it among the selected boxes: a fan out, a fan in, or port by port.
Change connectMany(const Situation& now, const Ends& cord);
/// By what is selected: joins two boxes, cuts one loose, puts one into a cord, or bypasses the middle of three.
Change connectSelection(const Situation& now);

/// Puts the box between the two ends of the cord.
Change insertIntoCord(const Situation& now, const BoxId& box, const Ends& cord);
/// Joins the same two boxes by their next pair of ports.
Change repeatCord(const Situation& now, const Ends& cord);
/// Exchanges the inlets that two cords go to.
Change swapCords(const Situation& now, const Ends& first, const Ends& second);

} // namespace cordage::patching
