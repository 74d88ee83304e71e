#include "gui/canvas/painting/Minimap.h"

#include "gui/canvas/Workbench.h"
#include "gui/canvas/gestures/Mouse.h"
#include "gui/canvas/painting/Overlays.h"

#include <QPainter>

namespace cordage::canvas {

QRectF Minimap::frame() const {
    constexpr double margin = 12;
    constexpr double overflow = 12;
    const QRectF content = bench_.scene().extent();
    const QRectF widget = bench_.view().rect();
    if (!bench_.options().showMinimap || bench_.mode() == CanvasMode::Present || content.isEmpty() ||
        widget.width() < 400 || widget.height() < 300 ||
        bench_.visibleArea().adjusted(-overflow, -overflow, overflow, overflow).contains(content))
        return {};
    const QSize size = content.size().scaled(140, 100, Qt::KeepAspectRatio).expandedTo({48, 40}).toSize();
    return {widget.bottomRight() - QPointF(size.width() + margin, size.height() + margin), size};
}

Viewport Minimap::projection() const {
    return Viewport::fitting(bench_.scene().extent(), frame().adjusted(5, 5, -5, -5), 1);
}

void Minimap::drawPlan(const QRectF& frame, double ratio) {
    const Theme& theme = bench_.theme();
    const Viewport map = projection().movedBy(-frame.topLeft());
    plan_ = QImage((frame.size() * ratio).toSize(), QImage::Format_ARGB32_Premultiplied);
    plan_.fill(Qt::transparent);
    QPainter painter(&plan_);
    for (const Item* item : bench_.scene().items()) {
        const QRectF area = map.toWidget(item->bounds);
        const PortInfo* outlet = item->portInfo(Side::Out, 0);
        const bool isFaint = item->box.type == box_type::comment || item->bounds.height() > 60;
        const QColor& colour = item->info && item->isBroken()          ? theme.error
                               : outlet != nullptr && outlet->isSignal ? theme.signalCord
                                                                       : theme.controlCord;
        painter.fillRect(QRect((area.topLeft() * ratio).toPoint(), (area.size() * ratio).toSize().expandedTo({1, 1})),
                         withAlpha(colour, isFaint ? 0.22 : 0.8));
    }
    painter.end();
    plan_.setDevicePixelRatio(ratio);
}

void Minimap::paint(QPainter& painter) {
    const QRectF area = frame();
    if (area.isEmpty())
        return;
    const Theme& theme = bench_.theme();
    const double ratio = painter.device()->devicePixelRatio();
    const std::tuple wanted(bench_.scene().revision(), &theme, area.size() * ratio);
    // The plan waits for the end of a drag, which has better uses for its frames.
    const bool isDragging = bench_.mouse().gesture() != nullptr && std::get<QSizeF>(planFor_) == area.size() * ratio;
    if (!isDragging && std::exchange(planFor_, wanted) != wanted)
        drawPlan(area, ratio);

    paintCard(painter, theme, area);
    painter.drawImage(area.topLeft(), plan_);
    painter.setPen(withAlpha(theme.accent, 0.7));
    painter.setBrush(withAlpha(theme.accent, 0.08));
    painter.drawRoundedRect(projection().toWidget(bench_.visibleArea()) & area.adjusted(2.5, 2.5, -2.5, -2.5), 3, 3);
}

} // namespace cordage::canvas
