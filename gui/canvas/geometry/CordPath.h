#pragma once

#include <QPolygonF>

namespace cordage::canvas {

/// The course of a cord from an outlet to an inlet.
struct CordPath {
    QPointF start;
    QPointF end;
    bool isCurved = true;

    /// `t` runs from 0 to 1.
    QPointF at(double t) const;
    /// Fine enough to look smooth at this scale.
    QPolygonF points(double scale = 1) const;
    double distanceTo(QPointF point) const;
    /// Holds the cord, curved or not, and the marks on it.
    QRectF extent() const;
};

} // namespace cordage::canvas
