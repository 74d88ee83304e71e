#pragma once

#include "gui/canvas/geometry/Viewport.h"

#include <QImage>

namespace cordage {
struct Theme;
}

namespace cordage::canvas {

class Workbench;

/// A small plan of the whole canvas, in a corner, for as long as part of the canvas is out of sight.
class Minimap {
public:
    explicit Minimap(Workbench& bench) : bench_(bench) {}

    /// In the widget. It is empty while the map is hidden.
    QRectF frame() const;
    /// From the canvas to the map's place in the widget.
    Viewport projection() const;
    void paint(QPainter& painter);

private:
    void drawPlan(const QRectF& frame, double ratio);

    Workbench& bench_;
    QImage plan_;
    std::tuple<unsigned, const Theme*, QSizeF> planFor_;
};

} // namespace cordage::canvas
