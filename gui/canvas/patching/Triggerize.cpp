#include "gui/canvas/patching/Triggerize.h"

#include "gui/canvas/patching/Draft.h"

#include <algorithm>

namespace cordage::patching {

namespace {

/// For each outlet, its cords, oldest first.
using Fans = std::vector<std::vector<Ends>>;

Fans fansOf(const Situation& now, const Box& box) {
    Fans fans(now.shapeOf(box.id).outlets.size());
    for (const Cord& cord : now.patch.cords)
        if (cord.from.box == box.id && static_cast<std::size_t>(cord.from.index) < fans.size())
            fans[static_cast<std::size_t>(cord.from.index)].push_back(Ends::of(cord));
    return fans;
}

Point belowOutlet(const Shape& shape, int outlet) {
    const double share = shape.outletCount() > 1 ? static_cast<double>(outlet) / (shape.outletCount() - 1) : 0;
    return {std::round(shape.corner.x + share * (shape.width - 11)), shape.corner.y + shape.height + 8};
}

Box signalPassThrough() {
    Patch inner;
    inner.boxes = {{.id = "b1", .text = "inlet~", .at = {40, 40}}, {.id = "b2", .text = "outlet~", .at = {40, 100}}};
    inner.cords = {{{"b1", 0}, {"b2", 0}}};
    return {.id = {},
            .type = std::string(box_type::subpatch),
            .text = "pd through~",
            .patch = std::make_shared<Patch>(std::move(inner))};
}

Change interruptCord(const Situation& now, const Ends& cord) {
    Box box = now.isSignal(cord.from) ? signalPassThrough() : Box{.id = {}, .text = "t a"};
    const Point start = belowOutlet(now.shapeOf(cord.from.box), cord.from.index);
    const Point end = now.shapeOf(cord.to.box).corner;
    box.at = {std::round((start.x + end.x) / 2), std::round((start.y + end.y) / 2 - 15)};

    Draft draft(now.patch);
    const BoxId id = draft.add(std::move(box));
    draft.reroute(cord, {cord.from, {id, 0}});
    draft.connect({{id, 0}, cord.to});
    Change change = draft.finish(Selection{.boxes = {id}});
    change.typeInto = id;
    return change;
}

void addTriggers(const Situation& now, const Box& box, Draft& draft, Selection& selection) {
    for (const std::vector<Ends>& fan : fansOf(now, box)) {
        if (fan.size() < 2 || now.isSignal(fan.front().from))
            continue;
        Box trigger{.id = {}, .text = "t", .at = belowOutlet(now.shapeOf(box.id), fan.front().from.index)};
        for (std::size_t count = 0; count < fan.size(); ++count)
            trigger.text += " a";
        const BoxId id = draft.add(std::move(trigger));
        draft.connect({fan.front().from, {id, 0}});
        // The oldest cord fires first, and so does the rightmost outlet.
        int outlet = static_cast<int>(fan.size());
        for (const Ends& cord : fan)
            draft.reroute(cord, {{id, --outlet}, cord.to});
        selection.boxes.insert(id);
    }
}

/// Gives each of the trigger's cords an outlet of its own.
void reshapeTrigger(const Situation& now, Box box, const std::vector<std::string>& words, Draft& draft) {
    const Fans fans = fansOf(now, box);
    const bool spreads = std::ranges::any_of(fans, [](const auto& fan) { return fan.size() > 1; });
    const auto unused = static_cast<std::size_t>(std::ranges::count_if(fans, &std::vector<Ends>::empty));
    const bool drops = !spreads && unused > 0 && unused < fans.size();

    box.text = words.front();
    int outlet = 0;
    const auto addOutlet = [&](const std::string& kind) {
        box.text += ' ' + kind;
        return outlet++;
    };
    if (!spreads && !drops)
        addOutlet("a");
    for (std::size_t old = 0; old < fans.size(); ++old) {
        const std::string kind = old + 1 < words.size() ? words[old + 1] : "b";
        if (fans[old].empty() && !drops)
            addOutlet(kind);
        for (auto cord = fans[old].rbegin(); cord != fans[old].rend(); ++cord)
            draft.reroute(*cord, {{box.id, addOutlet(kind)}, cord->to});
    }
    draft.replace(std::move(box));
}

} // namespace

Change triggerize(const Situation& now) {
    if (now.selection.boxes.empty() && now.selection.cords.size() == 1)
        return interruptCord(now, *now.selection.cords.begin());

    Draft draft(now.patch);
    Selection selection;
    for (const Box* box : now.selectedBoxes()) {
        const std::vector<std::string> words = wordsOf(*box);
        if (box->type == box_type::object && !words.empty() && (words[0] == "t" || words[0] == "trigger")) {
            reshapeTrigger(now, *box, words, draft);
            selection.boxes.insert(box->id);
        } else {
            addTriggers(now, *box, draft, selection);
        }
    }
    if (selection.empty())
        return Change::refused("Select a cord, a trigger, or a box with several cords on one outlet.");
    return draft.finish(std::move(selection));
}

} // namespace cordage::patching
