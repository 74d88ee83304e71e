#pragma once

#include "gui/canvas/geometry/Hit.h"

namespace cordage::canvas {

struct SceneStyle {
    const Selection* selection = nullptr;
    Hit hover{};
    bool isEditable = false;
    bool curvedCords = true;
    bool showsOrder = false;
    /// The box whose text is being typed.
    BoxId blank{};
};

/// Paints the boxes and cords that touch `area`, with the scene's zero at the ink's origin.
void paintScene(Ink& ink, Scene& scene, const QRectF& area, const SceneStyle& style);

void paintCord(Ink& ink, const CordPath& path, bool isSignal, const QColor& colour, bool quick = false);
/// A port that the pointer is on, or that a cord is about to join.
void paintActivePort(Ink& ink, QPointF at, const QColor& colour);
QColor cordColour(const Theme& theme, bool isSignal);

} // namespace cordage::canvas
