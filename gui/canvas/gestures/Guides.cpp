#include "gui/canvas/gestures/Guides.h"

#include "gui/canvas/Workbench.h"
#include "gui/canvas/painting/Overlays.h"

namespace cordage::canvas {

Guides::Guides(Workbench& bench, const QRectF& dragged)
    : dragged_(dragged), reach_(4 / bench.viewport().zoom), snapsToGrid_(bench.options().snapToGrid) {
    for (const Item* item : bench.scene().itemsWithin(bench.visibleArea()))
        if (!bench.selection().boxes.contains(item->box.id))
            others_.push_back(item->bounds);
}

double Guides::snapAlong(double distance, bool across, std::optional<std::pair<double, QRectF>>& match) const {
    const auto edges = [across](const QRectF& area) {
        return across ? std::array{area.left(), area.right()} : std::array{area.top(), area.bottom()};
    };
    const auto own = edges(dragged_);
    double snapped = snapsToGrid_ ? std::round((own[0] + distance) / gridStep) * gridStep - own[0] : distance;
    double least = std::numeric_limits<double>::infinity();
    for (const QRectF& other : others_) {
        for (std::size_t edge = 0; edge < own.size(); ++edge) {
            const double miss = std::abs(edges(other)[edge] - own[edge] - distance);
            if (miss > reach_)
                continue;
            // Of those in reach, a near neighbour counts for more than a closer fit far away.
            const double cost =
                miss + (other.center() - dragged_.center()).manhattanLength() / 200 + (edge == 0 ? 0 : 1);
            if (cost < least) {
                least = cost;
                snapped = edges(other)[edge] - own[edge];
                match = {edges(other)[edge], other};
            }
        }
    }
    return snapped;
}

QPointF Guides::snap(QPointF distance) {
    std::optional<std::pair<double, QRectF>> column;
    std::optional<std::pair<double, QRectF>> row;
    distance = {snapAlong(distance.x(), true, column), snapAlong(distance.y(), false, row)};
    lines_.clear();
    if (column) {
        const QRectF both = column->second | dragged_.translated(distance);
        lines_.emplace_back(column->first, both.top() - 8, 0, both.height() + 16);
    }
    if (row) {
        const QRectF both = row->second | dragged_.translated(distance);
        lines_.emplace_back(both.left() - 8, row->first, both.width() + 16, 0);
    }
    return distance;
}

void Guides::paint(Ink& ink) const {
    const double pixel = 1 / ink.zoom();
    for (const QRectF& line : lines_)
        ink.fill(line.adjusted(0, 0, pixel, pixel), withAlpha(ink.theme().guide, 0.8));
}

} // namespace cordage::canvas
