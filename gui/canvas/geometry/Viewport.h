#pragma once

#include <QRectF>

#include <algorithm>

namespace cordage::canvas {

/// Which part of a canvas a widget shows.
struct Viewport {
    static constexpr double leastZoom = 0.1;
    static constexpr double mostZoom = 6;

    double zoom = 1;
    /// Where the canvas's zero is in the widget.
    QPointF offset;

    QPointF toCanvas(QPointF point) const { return (point - offset) / zoom; }
    QPointF toWidget(QPointF point) const { return point * zoom + offset; }
    QRectF toCanvas(const QRectF& area) const { return {toCanvas(area.topLeft()), area.size() / zoom}; }
    QRectF toWidget(const QRectF& area) const { return {toWidget(area.topLeft()), area.size() * zoom}; }

    /// What is at `fixed` in the widget stays there.
    Viewport zoomedTo(double newZoom, QPointF fixed) const {
        newZoom = std::clamp(newZoom, leastZoom, mostZoom);
        return {newZoom, fixed - toCanvas(fixed) * newZoom};
    }
    Viewport movedBy(QPointF pixels) const { return {zoom, offset + pixels}; }

    /// Shows all of `area` in the middle of `frame`.
    static Viewport fitting(const QRectF& area, const QRectF& frame, double largest) {
        const double zoom = std::min(
            {frame.width() / std::max(1.0, area.width()), frame.height() / std::max(1.0, area.height()), largest});
        return {zoom, frame.center() - area.center() * zoom};
    }
};

} // namespace cordage::canvas
