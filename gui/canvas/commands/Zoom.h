#pragma once

namespace cordage::canvas {

class Workbench;

/// Zooms about the pointer if that is on a box. Otherwise the boxes in sight stay there: all of them if they fit, and
/// else a selected one, or the one nearest to the pointer.
void zoomKeepingSight(Workbench& bench, double zoom);

} // namespace cordage::canvas
