#include "gui/canvas/patching/Arrange.h"

#include "gui/canvas/patching/Draft.h"

#include <algorithm>
#include <cmath>

namespace cordage::patching {

namespace {

/// A box's extent along one axis.
struct Stretch {
    const Box* box;
    double start;
    double length;

    double end() const { return start + length; }
};

std::vector<Stretch> stretches(const Situation& now, const std::vector<const Box*>& boxes, Axis axis) {
    std::vector<Stretch> result;
    for (const Box* box : boxes) {
        const Shape shape = now.shapeOf(box->id);
        result.push_back(axis == Axis::Across ? Stretch{box, shape.corner.x, shape.width}
                                              : Stretch{box, shape.corner.y, shape.height});
    }
    std::ranges::stable_sort(result, {}, &Stretch::start);
    return result;
}

Point shifted(Point point, Axis axis, double distance) {
    (axis == Axis::Across ? point.x : point.y) += std::round(distance);
    return point;
}

} // namespace

Change moveBy(const Situation& now, Point distance) {
    Draft draft(now.patch);
    for (const Box* box : now.selectedBoxes())
        draft.move(*box, {box->at.x + distance.x, box->at.y + distance.y});
    return draft.finish();
}

Change align(const Situation& now, Axis axis, double share) {
    const std::vector<Stretch> row = stretches(now, now.selectedBoxes(), axis);
    if (row.size() < 2)
        return Change::refused("Select at least two boxes.");
    const double start = row.front().start;
    const double line = start + share * (std::ranges::max(row, {}, &Stretch::end).end() - start);
    Draft draft(now.patch);
    for (const Stretch& each : row)
        draft.move(*each.box, shifted(each.box->at, axis, line - share * each.length - each.start));
    return draft.finish();
}

Change distribute(const Situation& now, Axis axis) {
    const std::vector<Stretch> row = stretches(now, now.selectedBoxes(), axis);
    if (row.size() < 3)
        return Change::refused("Select at least three boxes.");
    double room = row.back().end() - row.front().start;
    for (const Stretch& each : row)
        room -= each.length;
    const double gap = room / static_cast<double>(row.size() - 1);

    Draft draft(now.patch);
    double start = row.front().start;
    for (const Stretch& each : row) {
        draft.move(*each.box, shifted(each.box->at, axis, start - each.start));
        start += each.length + gap;
    }
    return draft.finish();
}

Change tidy(const Situation& now) {
    constexpr double reach = 12;
    std::vector<const Box*> boxes = now.selectedBoxes();
    if (boxes.size() < 2) {
        boxes.clear();
        for (const Box& box : now.patch.boxes)
            boxes.push_back(&box);
    }

    std::map<const Box*, Point> places;
    for (const Box* box : boxes)
        places[box] = box->at;
    for (const Axis axis : {Axis::Across, Axis::Down}) {
        const std::vector<Stretch> row = stretches(now, boxes, axis);
        for (auto first = row.begin(); first != row.end();) {
            const auto last =
                std::find_if(first, row.end(), [&](auto& each) { return each.start > first->start + reach; });
            const double median = first[(last - first - 1) / 2].start;
            for (; first != last; ++first)
                places[first->box] = shifted(places[first->box], axis, median - first->start);
        }
    }

    Draft draft(now.patch);
    for (const auto& [box, place] : places)
        draft.move(*box, place);
    return draft.finish();
}

} // namespace cordage::patching
