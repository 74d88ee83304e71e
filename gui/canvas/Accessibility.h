#pragma once

namespace cordage {
class CanvasView;
}

namespace cordage::canvas {

/// Has every CanvasView show its boxes and cords to screen readers, as its children.
void installAccessibility();
/// Moves a screen reader's attention to the selected box or cord.
void announceSelection(CanvasView& view);

} // namespace cordage::canvas
