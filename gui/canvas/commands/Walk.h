#pragma once

// Getting about a patch, and building a selection, with the keyboard alone.
namespace cordage::canvas {

class Workbench;

/// The next or previous box in creation order; or cord, if a cord is selected.
void selectNext(Workbench& bench, int direction);
/// Adds the box that was made after the newest selected one, or before the oldest.
void extendSelection(Workbench& bench, int direction);
/// From a box to the first cord that leaves it, and from a cord to the box that it leads to.
void followCord(Workbench& bench);

} // namespace cordage::canvas
