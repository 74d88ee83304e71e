#include "gui/canvas/painting/ScenePainter.h"

#include "gui/boxes/TextBlock.h"
#include "gui/canvas/geometry/Scene.h"

namespace cordage::canvas {

namespace {

/// Upright cords are the commonest, and look best on whole pixels.
bool isUpright(const CordPath& path) {
    return path.start.x() == path.end.x() && path.start.y() < path.end.y();
}

void fillUpright(Ink& ink, const CordPath& path, double width, const QColor& colour) {
    ink.fill({path.start.x() - width / 2, path.start.y(), width, path.end.y() - path.start.y()}, colour);
}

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

/// The small numbers on cords, each of which is laid out once.
class Numbers {
public:
    explicit Numbers(Ink& ink) : ink_(ink) {}

    static double widthOf(int number) { return 5 * static_cast<double>(QString::number(number).size()); }

    /// In a pill, unless its edge is transparent.
    void paint(int number, QPointF centre, const QColor& colour, const QColor& edge) {
        const double width = widthOf(number);
        const QPointF corner(std::round(centre.x() - width / 2), std::round(centre.y() - 5.5));
        if (edge.alpha() > 0)
            ink_.body({corner.x() - 3, corner.y(), width + 6, 11}, Outline::Pill, ink_.theme().canvas, edge);
        texts_.try_emplace(number, QStringList{QString::number(number)}, patchFont(8), 11)
            .first->second.paint(ink_, corner, colour);
    }

private:
    Ink& ink_;
    std::map<int, TextBlock> texts_;
};

void paintNumbers(Ink& ink, const std::vector<const Wire*>& wires, const SceneStyle& style) {
    constexpr double shortestWithPill = 30;
    const Theme& theme = ink.theme();
    Numbers numbers(ink);
    for (const Wire* wire : wires) {
        const CordPath path = wire->path(style.curvedCords);
        // Near the inlet the cords of a fan have drawn apart.
        if (style.showsOrder && wire->order > 0)
            numbers.paint(wire->order, path.at(0.6), theme.quietText, theme.outline);
        if (wire->channels == 1)
            continue;
        if (const QPointF course = path.end - path.start; course.manhattanLength() >= shortestWithPill)
            numbers.paint(wire->channels, path.at(0.5), theme.text, theme.signalCord);
        else
            numbers.paint(wire->channels, path.at(0.5) + QPointF(5 + Numbers::widthOf(wire->channels) / 2, 0),
                          theme.text, Qt::transparent);
    }
}

/// A multichannel cord has two strands.
void paintWire(Ink& ink, const Wire& wire, const CordPath& path, const QColor& colour, bool quick = false) {
    if (wire.channels == 1)
        return paintCord(ink, path, wire.isSignal, colour, quick);
    const double pixel = 1 / ink.scale();
    const double strand = std::max(1.0, std::round(1.7 * ink.scale())) * pixel;
    const double gap = std::max(1.0, std::round(1.2 * ink.scale())) * pixel;
    for (const auto& [width, paint] : {std::pair(2 * strand + gap, colour), std::pair(gap, ink.theme().canvas)}) {
        if (isUpright(path))
            fillUpright(ink, path, width, paint);
        else
            ink.line(path.points(ink.scale()), paint, width, quick);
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
        paintWire(ink, *wire, wire->path(style.curvedCords && ink.isDetailed()),
                  wire->isFaulty ? theme.error : cordColour(theme, wire->isSignal), quick);
    }
    for (const Wire* wire : raised) {
        const bool isSelected = style.selection != nullptr && style.selection->cords.contains(wire->ends);
        const CordPath path = wire->path(style.curvedCords);
        const QColor colour = isSelected ? theme.accent : cordColour(theme, wire->isSignal);
        ink.line(path.points(ink.scale()), withAlpha(colour, 0.25), wire->channels > 1 ? 9 : 6);
        paintWire(ink, *wire, path, colour);
    }
    if (ink.zoom() >= 0.75)
        paintNumbers(ink, wires, style);
}

} // namespace

QColor cordColour(const Theme& theme, bool isSignal) {
    return isSignal ? theme.signalCord : theme.controlCord;
}

void paintCord(Ink& ink, const CordPath& path, bool isSignal, const QColor& colour, bool quick) {
    if (isUpright(path))
        fillUpright(ink, path, std::max(1.0, std::round((isSignal ? 2.4 : 1.2) * ink.scale())) / ink.scale(), colour);
    else
        ink.line(path.points(ink.scale()), colour, isSignal ? 2.1 : 1.2, quick);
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
