#pragma once

#include "gui/boxes/Ink.h"
#include "gui/canvas/painting/Minimap.h"

namespace cordage::canvas {

/// Paints all the layers of a view, from the grid up to the tips.
class ViewPainter {
public:
    explicit ViewPainter(Workbench& bench) : bench_(bench), minimap_(bench) {}

    /// `area` is in the view's coordinates.
    void paint(QPainter& painter, const QRect& area);

private:
    void paintCanvas(QPainter& painter, const QRect& area);
    void paintTip(QPainter& painter) const;
    QPoint clearestSpot(QSize size) const;
    void paintInvitation(QPainter& painter) const;

    Workbench& bench_;
    Stamps stamps_;
    Minimap minimap_;
};

} // namespace cordage::canvas
