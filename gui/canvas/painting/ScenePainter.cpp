#include "gui/canvas/painting/ScenePainter.h"

#include "gui/boxes/TextBlock.h"
#include "gui/canvas/geometry/Scene.h"

namespace cordage::canvas {

namespace {

void paintPorts(Ink& ink, const Item& item) {
    const Theme& theme = ink.theme();
    for (const Side side : {Side::In, Side::Out}) {
        for (int index = 0; item.showsPorts(side) && index < item.portCount(side); ++index) {
            const PortInfo* port = item.portInfo(side, index);
            const QColor colour = port != nullptr || !item.info || item.box.text.empty()
                                      ? cordColour(theme, port != nullptr && port->isSignal)
                                      : theme.error;
            const QPointF at = item.portAt(side, index) - item.origin;
            ink.body({at.x() - 3.5, at.y() - (side == Side::In ? 1 : 2), 7, 3}, Outline::Pill, colour, Qt::transparent);
        }
    }
}

void paintOrder(Ink& ink, const std::vector<const Wire*>& wires, bool isCurved) {
    const Theme& theme = ink.theme();
    std::map<int, TextBlock> numbers;
    for (const Wire* wire : wires) {
        if (wire->order == 0)
            continue;
        const QString text = QString::number(wire->order);
        const TextBlock& number = numbers.try_emplace(wire->order, QStringList{text}, patchFont(8), 11).first->second;
        const double width = 5 * static_cast<double>(text.size());
        // Near the inlet the cords of a fan have drawn apart.
        const QPointF at = wire->path(isCurved).at(0.6);
        const QPointF corner(std::round(at.x() - width / 2), std::round(at.y() - 5.5));
        ink.body({corner.x() - 3, corner.y(), width + 6, 11}, Outline::Pill, theme.canvas, theme.outline);
        number.paint(ink, corner, theme.quietText);
    }
}

void paintWires(Ink& ink, const std::vector<const Wire*>& wires, const SceneStyle& style) {
    constexpr std::size_t manyCords = 150;
    const Theme& theme = ink.theme();
    const bool quick = wires.size() > manyCords;
    std::vector<const Wire*> raised;
    for (const Wire* wire : wires) {
        if ((style.selection != nullptr && style.selection->cords.contains(wire->ends)) ||
            (style.hover.kind == Hit::Kind::Cord && style.hover.cord == wire->ends))
            raised.push_back(wire);
        paintCord(ink, wire->path(style.curvedCords && ink.isDetailed()), wire->isSignal,
                  wire->isFaulty ? theme.error : cordColour(theme, wire->isSignal), quick);
    }
    for (const Wire* wire : raised) {
        const bool isSelected = style.selection != nullptr && style.selection->cords.contains(wire->ends);
        const CordPath path = wire->path(style.curvedCords);
        const QColor colour = isSelected ? theme.accent : cordColour(theme, wire->isSignal);
        ink.line(path.points(ink.scale()), withAlpha(colour, 0.25), 6);
        paintCord(ink, path, wire->isSignal, colour);
    }
    if (style.showsOrder && ink.zoom() >= 0.75)
        paintOrder(ink, wires, style.curvedCords);
}

} // namespace

QColor cordColour(const Theme& theme, bool isSignal) {
    return isSignal ? theme.signalCord : theme.controlCord;
}

void paintCord(Ink& ink, const CordPath& path, bool isSignal, const QColor& colour, bool quick) {
    if (path.start.x() == path.end.x() && path.start.y() < path.end.y()) {
        // Upright cords are the commonest, and look best on whole pixels.
        const double width = std::max(1.0, std::round((isSignal ? 2.4 : 1.2) * ink.scale())) / ink.scale();
        ink.fill({path.start.x() - width / 2, path.start.y(), width, path.end.y() - path.start.y()}, colour);
    } else {
        ink.line(path.points(ink.scale()), colour, isSignal ? 2.1 : 1.2, quick);
    }
}

void paintActivePort(Ink& ink, QPointF at, const QColor& colour) {
    ink.body({at.x() - 7.5, at.y() - 7.5, 15, 15}, Outline::Pill, withAlpha(colour, 0.22), Qt::transparent);
    ink.body({at.x() - 4.5, at.y() - 4.5, 9, 9}, Outline::Pill, colour, Qt::transparent);
}

void paintScene(Ink& ink, Scene& scene, const QRectF& area, const SceneStyle& style) {
    const QPointF zero = ink.origin();
    const bool hasPorts = scene.role() == Scene::Role::Whole && ink.isDetailed();
    for (const Item* item : scene.itemsWithin(area)) {
        ink.setOrigin(zero + item->origin);
        item->face->paint(ink, {style.selection != nullptr && style.selection->boxes.contains(item->box.id),
                                style.isEditable, item->box.id == style.blank});
        if (hasPorts)
            paintPorts(ink, *item);
    }
    ink.setOrigin(zero);
    paintWires(ink, scene.wiresWithin(area), style);

    if (const Item* item = style.hover.isPort() ? scene.find(style.hover.box) : nullptr) {
        const PortInfo* port = item->portInfo(style.hover.side(), style.hover.port);
        paintActivePort(ink, item->portAt(style.hover.side(), style.hover.port),
                        port != nullptr && port->isSignal ? ink.theme().signalCord : ink.theme().accent);
    }
}

} // namespace cordage::canvas
