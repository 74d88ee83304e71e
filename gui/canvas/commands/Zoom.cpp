#include "gui/canvas/commands/Zoom.h"

#include "gui/canvas/Workbench.h"
#include "gui/canvas/gestures/Mouse.h"

namespace cordage::canvas {

namespace {

QPointF nearestIn(const QRectF& area, QPointF point) {
    return {std::clamp(point.x(), area.left(), area.right()), std::clamp(point.y(), area.top(), area.bottom())};
}

/// As much of the box, around its nearest point, as shows what it is.
QRectF partNear(const QRectF& box, QPointF point) {
    constexpr QPointF reach(80, 40);
    const QPointF nearest = nearestIn(box, point);
    return box & QRectF(nearest - reach, nearest + reach);
}

} // namespace

void zoomKeepingSight(Workbench& bench, double zoom) {
    const Viewport before = bench.viewport();
    const QRectF sight = bench.visibleArea();
    const Mouse& mouse = bench.mouse();
    const QPointF pointer = before.toCanvas(mouse.cursor().inWidget);
    const std::vector<Item*> items = bench.scene().itemsWithin(sight);
    const auto isPointedAt = [&](const Item* item) { return item->bounds.contains(pointer); };
    if (mouse.isInside() && std::ranges::any_of(items, isPointedAt)) {
        bench.setViewport(before.zoomedTo(zoom, mouse.cursor().inWidget));
        return;
    }

    // A patch that begins in the corner stays there.
    const bool isAtCorner = before.offset.x() >= 0 && before.offset.y() >= 0;
    const QPointF fixed = isAtCorner ? QPointF() : sight.center();
    const Viewport after = before.zoomedTo(zoom, before.toWidget(fixed));
    const QPointF focus = mouse.isInside() ? pointer : fixed;
    QRectF kept;
    for (const Item* item : items)
        kept |= item->bounds & sight;
    if (const QRectF shown = after.toWidget(kept);
        shown.width() > bench.view().width() || shown.height() > bench.view().height()) {
        const auto rank = [&](const Item* item) {
            return std::pair(!bench.selection().boxes.contains(item->box.id),
                             QLineF(focus, nearestIn(item->bounds, focus)).length());
        };
        kept = partNear(std::ranges::min(items, {}, rank)->bounds & sight, focus);
    }
    bench.setViewport(after);
    if (!kept.isEmpty())
        bench.scrollTo(kept);
}

} // namespace cordage::canvas
