#include "gui/canvas/geometry/SpatialIndex.h"

#include <numeric>

namespace cordage::canvas {

namespace {

constexpr int cellsPerSide = 48;

template <class Visit> void forEachCell(const QRect& cells, Visit visit) {
    for (int row = cells.top(); row <= cells.bottom(); ++row)
        for (int column = cells.left(); column <= cells.right(); ++column)
            visit(static_cast<std::size_t>(row) * cellsPerSide + static_cast<std::size_t>(column));
}

} // namespace

QRect SpatialIndex::cellsOf(const QRectF& area) const {
    const auto cell = [&](QPointF point) {
        point = (point - extent_.topLeft()) / cellSize_;
        return QPoint(static_cast<int>(std::clamp(point.x(), 0.0, cellsPerSide - 1.0)),
                      static_cast<int>(std::clamp(point.y(), 0.0, cellsPerSide - 1.0)));
    };
    return {cell(area.topLeft()), cell(area.bottomRight())};
}

void SpatialIndex::assign(std::vector<QRectF> areas) {
    constexpr std::size_t worthIndexing = 64;
    constexpr int mostCells = 16;
    areas_ = std::move(areas);
    extent_ = {};
    for (const QRectF& area : areas_)
        extent_ |= area.isEmpty() ? QRectF() : area;
    cellSize_ = std::max({200.0, extent_.width() / cellsPerSide, extent_.height() / cellsPerSide});
    cells_.resize(areas_.size() >= worthIndexing ? cellsPerSide * cellsPerSide : 0);
    for (auto& cell : cells_)
        cell.clear();
    large_.clear();

    for (std::size_t index = 0; index < areas_.size(); ++index) {
        if (areas_[index].isEmpty())
            continue;
        const QRect cells = cellsOf(areas_[index]);
        if (cells_.empty() || cells.width() * cells.height() > mostCells)
            large_.push_back(index);
        else
            forEachCell(cells, [&](std::size_t cell) { cells_[cell].push_back(index); });
    }
}

std::vector<std::size_t> SpatialIndex::within(const QRectF& area) const {
    std::vector<std::size_t> found = large_;
    if (!cells_.empty())
        forEachCell(cellsOf(area),
                    [&](std::size_t cell) { found.insert(found.end(), cells_[cell].begin(), cells_[cell].end()); });
    if (found.size() > areas_.size() / 8) {
        // With so many in sight, trying them all is quicker than sorting.
        found.resize(areas_.size());
        std::iota(found.begin(), found.end(), 0);
    } else {
        std::ranges::sort(found);
        found.erase(std::unique(found.begin(), found.end()), found.end());
    }
    std::erase_if(found, [&](std::size_t index) { return !areas_[index].intersects(area); });
    return found;
}

} // namespace cordage::canvas
