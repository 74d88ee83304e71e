#include "gui/canvas/patching/Boxes.h"

#include "core/patch/model/BoxData.h"
#include "core/patch/pd/PdRecord.h"
#include "gui/canvas/patching/Draft.h"

#include <algorithm>

namespace cordage::patching {

namespace {

/// The contents for a new subpatch that takes over a box's cords.
Patch portsForCords(const Situation& now, const BoxId& box) {
    constexpr int mostPorts = 256;
    std::vector<bool> inlets;
    std::vector<bool> outlets;
    const auto need = [&](std::vector<bool>& ports, int index, bool isSignal) {
        const auto port = static_cast<std::size_t>(std::clamp(index, 0, mostPorts));
        ports.resize(std::max(ports.size(), port + 1));
        ports[port] = ports[port] || isSignal;
    };
    for (const Cord& cord : now.patch.cords) {
        if (cord.to.box == box)
            need(inlets, cord.to.index, now.isSignal(cord.from));
        if (cord.from.box == box)
            need(outlets, cord.from.index, now.isSignal(cord.from));
    }

    Patch inner;
    const auto addRow = [&](const std::vector<bool>& ports, const std::string& name, double y) {
        double x = 40;
        for (const bool isSignal : ports) {
            inner.boxes.push_back({.id = inner.unusedId(), .text = isSignal ? name + '~' : name, .at = {x, y}});
            x += 90;
        }
    };
    addRow(inlets, "inlet", 40);
    addRow(outlets, "outlet", 280);
    return inner;
}

} // namespace

Change put(const Situation& now, Box box) {
    Draft draft(now.patch);
    const BoxId id = draft.add(std::move(box));
    return draft.finish(Selection{.boxes = {id}});
}

Box retyped(const Box& box, std::string_view text) {
    Box result = box;
    result.text = text;
    if (box.type != box_type::object && box.type != box_type::subpatch)
        return result;

    Box made = boxFromText(text, box.at);
    made.id = box.id;
    if (made.type != box.type)
        return made;
    if (box.type == box_type::object && kindOf(made) != kindOf(box)) {
        // What the old object had stored means nothing to the new one.
        result.properties = {};
        result.properties.set(presentationKey, box.properties[presentationKey]);
    }
    return result;
}

Change retype(const Situation& now, const Box& box, std::string_view text) {
    if (text == box.text)
        return {};
    Box result = retyped(box, text);
    if (result.type == box_type::subpatch && box.type != box_type::subpatch) {
        Patch inner = portsForCords(now, box.id);
        inner.properties = result.patch ? result.patch->properties : Properties();
        result.patch = std::make_shared<Patch>(std::move(inner));
    }
    Draft draft(now.patch);
    draft.replace(std::move(result));
    return draft.finish();
}

Change removeSelection(const Situation& now) {
    Draft draft(now.patch);
    for (const Box* box : now.selectedBoxes())
        draft.remove(box->id);
    for (const Ends& cord : now.selection.cords)
        draft.disconnect(cord);
    return draft.finish(Selection());
}

Patch copySelection(const Situation& now) {
    Patch copied;
    for (const Box* box : now.selectedBoxes())
        copied.boxes.push_back(*box);
    for (const Cord& cord : now.patch.cords)
        if (now.selection.boxes.contains(cord.from.box) && now.selection.boxes.contains(cord.to.box))
            copied.cords.push_back(cord);
    return copied;
}

Change paste(const Situation& now, const Patch& copied, Point distance) {
    if (copied.boxes.empty())
        return Change::refused("There are no boxes to paste.");
    std::set<std::pair<double, double>> taken;
    for (const Box& box : now.patch.boxes)
        taken.emplace(box.at.x, box.at.y);
    const Point first = copied.boxes.front().at;
    for (std::size_t tries = taken.size(); tries > 0 && taken.contains({first.x + distance.x, first.y + distance.y});
         --tries)
        distance = {distance.x + 10, distance.y + 10};

    Draft draft(now.patch);
    Selection selection;
    std::map<BoxId, BoxId> ids;
    for (Box box : copied.boxes) {
        box.at = {box.at.x + distance.x, box.at.y + distance.y};
        selection.boxes.insert(ids[box.id] = draft.add(box));
    }
    for (const Cord& cord : copied.cords)
        draft.connect({{ids.at(cord.from.box), cord.from.index}, {ids.at(cord.to.box), cord.to.index}},
                      cord.properties);
    return draft.finish(std::move(selection));
}

Change pasteReplace(const Situation& now, const Patch& copied) {
    if (copied.boxes.size() != 1)
        return Change::refused("Copy exactly one box first.");
    const auto kindOf = [](const Box& box) {
        return box.type == box_type::subpatch ? box_type::object : std::string_view(box.type);
    };
    Draft draft(now.patch);
    for (const Box* old : now.selectedBoxes()) {
        Box box = copied.boxes.front();
        if (kindOf(box) != kindOf(*old))
            continue;
        box.id = old->id;
        box.at = old->at;
        box.properties.set(presentationKey, old->properties[presentationKey]);
        draft.replace(std::move(box));
    }
    Change change = draft.finish();
    change.inherits = false;
    return change.steps.empty() ? Change::refused("No selected box is of the copied kind.") : change;
}

Change togglePresented(const Situation& now) {
    const std::vector<const Box*> boxes = now.selectedBoxes();
    const auto isPresented = [](const Box* box) { return !box->properties[presentationKey].isNull(); };
    const bool removes = std::ranges::all_of(boxes, isPresented);
    Change change;
    for (const Box* box : boxes)
        if (removes || !isPresented(box))
            change.steps.emplace_back(
                edit::SetBoxProperty{box->id, std::string(presentationKey),
                                     removes ? Property() : Property(Property::List{box->at.x, box->at.y})});
    return change;
}

} // namespace cordage::patching
