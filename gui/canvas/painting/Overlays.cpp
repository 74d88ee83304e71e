#include "gui/canvas/painting/Overlays.h"

#include "gui/boxes/TextBlock.h"
#include "gui/canvas/geometry/Scene.h"
#include "gui/canvas/geometry/Viewport.h"
#include "gui/canvas/painting/ScenePainter.h"
#include "gui/model/CanvasModel.h"
#include "gui/model/Debugger.h"
#include "gui/model/Workspace.h"

#include <QPainter>

namespace cordage::canvas {

void paintGrid(QPainter& painter, const Theme& theme, const Viewport& viewport, const QRectF& area) {
    const double pitch = 2 * gridStep * viewport.zoom;
    const double strength = std::min(1.0, (pitch - 10) / 8);
    if (strength <= 0)
        return;
    // One row of dots is drawn, and copied down the widget.
    const double ratio = painter.device()->devicePixelRatio();
    const int dot = std::max(1, qRound(std::min(viewport.zoom, 1.5) * ratio * 1.2));
    const auto firstFrom = [&](double edge, double zero) { return zero + std::floor((edge - zero) / pitch) * pitch; };
    const double left = std::floor(area.left() * ratio);
    QImage row(static_cast<int>(area.width() * ratio) + 2, dot, QImage::Format_RGB32);
    row.fill(theme.canvas);
    QPainter dotter(&row);
    for (double x = firstFrom(area.left(), viewport.offset.x()); x <= area.right(); x += pitch)
        dotter.fillRect(qRound(x * ratio - left), 0, dot, dot, mix(theme.canvas, theme.grid, strength));
    dotter.end();
    row.setDevicePixelRatio(ratio);
    for (double y = firstFrom(area.top(), viewport.offset.y()); y <= area.bottom(); y += pitch)
        painter.drawImage(QPointF(left, std::round(y * ratio)) / ratio, row);
}

void paintGraphFrame(Ink& ink, Scene& scene) {
    const Properties& canvas = scene.model().patch().properties;
    if (!canvas["graphOnParent"].flag())
        return;
    const auto& items = scene.items();
    const bool onlyArrays =
        !items.empty() && std::ranges::all_of(items, [](const Item* item) { return item->box.type == "array"; });
    if (onlyArrays)
        ink.body(items.front()->bounds, Outline::Rounded, ink.theme().box, ink.theme().outline);
    else if (!canvas["graphOrigin"].isNull())
        ink.body(graphArea(canvas), Outline::Dashed, Qt::transparent, ink.theme().guide);
}

void paintCosts(Ink& ink, Scene& scene, const QRectF& area) {
    constexpr double labelRoom = 60;
    const Theme& theme = ink.theme();
    const QFont font = patchFont(10);
    double greatest = 0;
    for (const Item* item : scene.items())
        greatest = std::max(greatest, scene.model().cost(item->box.id));
    for (const Item* item : scene.itemsWithin(area.adjusted(-labelRoom, 0, 0, labelRoom))) {
        const double cost = scene.model().cost(item->box.id);
        if (cost <= 0)
            continue;
        const double heat = std::round(8 * cost / greatest) / 8;
        const QColor colour = mix(theme.warning, theme.error, heat);
        ink.body(item->bounds, Outline::Rounded, withAlpha(colour, 0.04 + 0.16 * heat),
                 withAlpha(colour, 0.3 + 0.7 * heat));
        // Above the box and clear of its first inlet, the figure cannot be taken for a neighbour's.
        const QString percent = QString::number(cost * 100, 'f', cost < 0.001 ? 3 : cost < 0.01 ? 2 : 1) + u'%';
        const double width = 6 * static_cast<double>(percent.size()) + 8;
        const QRectF tag(std::max(item->bounds.left() + 11, item->bounds.right() - width), item->bounds.top() - 15,
                         width, 13);
        ink.body(tag, Outline::Pill, theme.canvas, Qt::transparent);
        TextBlock({percent}, font, tag.height()).paint(ink, tag.topLeft() + QPointF(4, 0), colour);
    }
}

void paintBreakpoints(Ink& ink, Scene& scene, bool curvedCords) {
    const CanvasModel& model = scene.model();
    const Theme& theme = ink.theme();
    if (const auto paused = model.pausedCord())
        if (const Wire* wire = scene.find(Ends::of(*paused)))
            ink.line(wire->path(curvedCords).points(ink.scale()), withAlpha(theme.error, 0.45), 6);
    for (const CordAddress& cord : model.workspace().debugger().breakpoints()) {
        if (const Wire* wire = cord.canvas == model.address() ? scene.find(Ends{cord.from, cord.to}) : nullptr) {
            const QPointF at = wire->path(curvedCords).at(0.3);
            ink.body({at.x() - 5.5, at.y() - 5.5, 11, 11}, Outline::Pill, theme.error, theme.canvas);
        }
    }
}

void paintCard(QPainter& painter, const Theme& theme, const QRectF& area) {
    constexpr double radius = 6;
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(QColor(0, 0, 0, theme.isDark ? 18 : 4));
    for (int spread = 1; spread < cardShadow - 1; ++spread)
        painter.drawRoundedRect(area.adjusted(-spread, 1 - spread, spread, 1 + spread), radius + spread,
                                radius + spread);
    painter.setPen(mix(theme.divider, theme.outline, 0.3));
    painter.setBrush(theme.surface);
    painter.drawRoundedRect(area.adjusted(0.5, 0.5, -0.5, -0.5), radius, radius);
}

} // namespace cordage::canvas
