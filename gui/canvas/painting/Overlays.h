#pragma once

#include <QRectF>

class QPainter;

namespace cordage {
struct Theme;
}

namespace cordage::canvas {

class Ink;
class Scene;
struct Viewport;

/// Boxes snap to it, and every second point of it is drawn.
inline constexpr double gridStep = 10;

/// In the widget's coordinates. The dots fade as they crowd together.
void paintGrid(QPainter& painter, const Theme& theme, const Viewport& viewport, const QRectF& area);
/// The outline of what a graph-on-parent canvas shows on its parent.
void paintGraphFrame(Ink& ink, Scene& scene);
/// Tints each box by its share of the processor.
void paintCosts(Ink& ink, Scene& scene, const QRectF& area);
void paintBreakpoints(Ink& ink, Scene& scene, bool curvedCords);

/// The ground of a tip, a probe or a list that floats over the canvas, in the widget's coordinates.
void paintCard(QPainter& painter, const Theme& theme, const QRectF& area);
/// How far its shadow reaches.
inline constexpr int cardShadow = 6;

} // namespace cordage::canvas
