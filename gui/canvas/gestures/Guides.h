#pragma once

#include "gui/canvas/geometry/Item.h"

namespace cordage::canvas {

class Workbench;

/// Draws a box that is being dragged into line with the grid, or with the boxes around it.
class Guides {
public:
    /// The selected boxes are the ones that move.
    Guides(Workbench& bench, const QRectF& dragged);

    /// The distance to use in place of this one.
    QPointF snap(QPointF distance);
    void paint(Ink& ink) const;
    void hide() { lines_.clear(); }

private:
    double snapAlong(double distance, bool across, std::optional<std::pair<double, QRectF>>& match) const;

    QRectF dragged_;
    std::vector<QRectF> others_;
    double reach_;
    bool snapsToGrid_;
    std::vector<QRectF> lines_;
};

} // namespace cordage::canvas
