#include "gui/canvas/geometry/Hit.h"

#include "gui/canvas/geometry/Scene.h"

namespace cordage::canvas {

namespace {

Hit portHit(const Item& item, QPointF at) {
    for (const Side side : {Side::Out, Side::In}) {
        if (!item.showsPorts(side))
            continue;
        const int port = item.nearestPort(side, at.x());
        const QPointF distance = at - item.portAt(side, port);
        const double outward = side == Side::Out ? distance.y() : -distance.y();
        if (std::abs(distance.x()) <= 6.5 && outward <= 5 && outward >= -std::min(4.0, item.bounds.height() / 5))
            return {side == Side::In ? Hit::Kind::Inlet : Hit::Kind::Outlet, item.box.id, port};
    }
    return {};
}

Hit edgeHit(const Item& item, QPointF at) {
    const QRectF& bounds = item.bounds;
    if (std::abs(at.x() - bounds.right()) > 3 || at.y() < bounds.top() || at.y() > bounds.bottom() + 3 ||
        item.face->resized(item.box, bounds.size()).steps.empty())
        return {};
    const bool hasHeight = !item.hasText() || bounds.height() > 60;
    return {hasHeight && at.y() > bounds.bottom() - 6 ? Hit::Kind::Corner : Hit::Kind::Edge, item.box.id};
}

} // namespace

const Wire* wireAt(Scene& scene, QPointF at, const HitRules& rules) {
    double least = std::min(4.5 / rules.zoom, 9.0);
    const Wire* nearest = nullptr;
    for (const Wire* wire : scene.wiresWithin({at, QSizeF(1, 1)})) {
        if (const double distance = wire->path(rules.curvedCords).distanceTo(at); distance <= least) {
            least = distance;
            nearest = wire;
        }
    }
    return nearest;
}

Hit hitTest(Scene& scene, QPointF at, const HitRules& rules) {
    constexpr double tallBox = 40;
    const bool isFine = rules.zoom >= 0.4 && scene.role() == Scene::Role::Whole;
    const std::vector<Item*> near = scene.itemsWithin({at, QSizeF(1, 1)});
    const Item* under = nullptr;
    for (auto item = near.rbegin(); item != near.rend() && under == nullptr; ++item) {
        if (Hit hit = isFine ? portHit(**item, at) : Hit(); hit.kind != Hit::Kind::Nothing)
            return hit;
        if (Hit hit = isFine && rules.resizes ? edgeHit(**item, at) : Hit(); hit.kind != Hit::Kind::Nothing)
            return hit;
        if ((*item)->face->grip().contains(at - (*item)->origin))
            under = *item;
    }
    // A cord that crosses a large box, or a comment, can still be picked.
    if (under == nullptr || under->bounds.height() > tallBox || under->box.type == box_type::comment)
        if (const Wire* wire = wireAt(scene, at, rules))
            return {.kind = Hit::Kind::Cord, .cord = wire->ends};
    return under != nullptr ? Hit{Hit::Kind::Box, under->box.id} : Hit();
}

} // namespace cordage::canvas
