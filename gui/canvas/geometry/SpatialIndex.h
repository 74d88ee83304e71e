#pragma once

#include <QRectF>

#include <vector>

namespace cordage::canvas {

/// Finds which of many rectangles touch an area, by way of a uniform grid.
class SpatialIndex {
public:
    /// Empty rectangles are never found.
    void assign(std::vector<QRectF> areas);
    /// Their indices, in ascending order.
    std::vector<std::size_t> within(const QRectF& area) const;
    const QRectF& extent() const { return extent_; }

private:
    QRect cellsOf(const QRectF& area) const;

    std::vector<QRectF> areas_;
    QRectF extent_;
    double cellSize_ = 1;
    std::vector<std::vector<std::size_t>> cells_;
    /// Those that would be in too many cells.
    std::vector<std::size_t> large_;
};

} // namespace cordage::canvas
