#include "gui/canvas/geometry/Overlaps.h"

#include "core/patch/model/Widgets.h"
#include "gui/canvas/Tips.h"
#include "gui/canvas/geometry/Scene.h"
#include "gui/model/CanvasModel.h"
#include "gui/model/Workspace.h"

namespace cordage {

namespace {

/// The body and the label, less their rims, so that boxes may touch.
std::array<QRectF, 2> inkOf(const canvas::Item& item) {
    if (item.face->isPlotted())
        return {};
    const double rim = item.box.type == box_type::comment ? 2.5 : 0.75;
    const QRectF label = item.face->labelArea();
    return {item.box.type == box_type::panel ? QRectF() : item.bounds.adjusted(rim, rim, -rim, -rim),
            label.isEmpty() ? QRectF() : label.translated(item.origin).adjusted(0, 2, 0, -2)};
}

bool collide(const canvas::Item& one, const canvas::Item& other) {
    for (const QRectF& part : inkOf(one))
        for (const QRectF& otherPart : inkOf(other))
            if (part.intersects(otherPart))
                return true;
    return false;
}

QString whereabouts(const canvas::Item& item) {
    constexpr qsizetype longestName = 32;
    const QRect area = (item.face->labelArea().translated(item.origin) | item.bounds).toRect();
    return QString("\"%1\" [%2] (x %3 to %4, y %5 to %6)")
        .arg(canvas::toQString(item.box.id), canvas::nameOf(item).simplified().left(longestName))
        .arg(area.x())
        .arg(area.x() + area.width())
        .arg(area.y())
        .arg(area.y() + area.height());
}

} // namespace

QStringList findOverlaps(const std::shared_ptr<CanvasModel>& model) {
    canvas::Scene scene(model, canvas::Scene::Role::Whole, [] {});
    model->workspace().settle();

    QStringList found;
    std::vector<std::pair<BoxId, QString>> subpatches;
    std::unordered_set<const canvas::Item*> earlier;
    for (const canvas::Item* item : scene.items()) {
        for (const canvas::Item* other : scene.itemsWithin(item->extent))
            if (earlier.contains(other) && collide(*item, *other))
                found << whereabouts(*other) + " overlaps " + whereabouts(*item);
        earlier.insert(item);
        if (item->box.patch)
            subpatches.emplace_back(item->box.id, canvas::nameOf(*item));
    }
    for (const auto& [id, name] : subpatches)
        for (const QString& line : findOverlaps(model->workspace().canvas(model->addressInside(id))))
            found << "in [" + name + "]: " + line;
    return found;
}

} // namespace cordage
