#pragma once

#include "gui/canvas/patching/Situation.h"

namespace cordage::patching {

enum class Axis { Across, Down };

Change moveBy(const Situation& now, Point distance);
/// Lines up the selected boxes' left or top edges at `share` 0, their middles at 0.5, and their far edges at 1.
Change align(const Situation& now, Axis axis, double share);
/// Makes the gaps between the selected boxes equal, leaving the outermost where they are.
Change distribute(const Situation& now, Axis axis);
/// Pulls boxes that nearly share a row or a column into it: the selected ones, or all if fewer than two are.
Change tidy(const Situation& now);

} // namespace cordage::patching
