#pragma once

class QKeyEvent;

namespace cordage::canvas {

class Workbench;

/// Returns whether the canvas has a use for the key.
bool pressKey(Workbench& bench, const QKeyEvent& event);
void releaseKey(Workbench& bench, const QKeyEvent& event);

} // namespace cordage::canvas
