#include "gui/canvas/patching/Connect.h"

#include "gui/canvas/patching/Draft.h"

#include <algorithm>
#include <cmath>

namespace cordage::patching {

namespace {

template <class Test> const Cord* findCord(const Patch& patch, Test test) {
    const auto found = std::ranges::find_if(patch.cords, test);
    return found != patch.cords.end() ? &*found : nullptr;
}

const Cord* cordBetween(const Patch& patch, const Box* from, const Box* to) {
    return findCord(patch, [&](const Cord& cord) { return cord.from.box == from->id && cord.to.box == to->id; });
}

/// The same as whyNot, but for a cord that may exist already.
std::string whyUnfit(const Situation& now, const Ends& cord) {
    if (cord.from.box == cord.to.box)
        return "A box cannot be connected to itself.";
    const Shape sink = now.shapeOf(cord.to.box);
    if (cord.from.index >= now.shapeOf(cord.from.box).outletCount())
        return "There is no outlet to connect.";
    if (cord.to.index >= sink.inletCount())
        return "There is no inlet to connect.";
    if (now.isSignal(cord.from) && !sink.isBroken && !sink.inlets[static_cast<std::size_t>(cord.to.index)])
        return "This inlet takes messages, not a signal. Put snapshot~ or env~ in between.";
    return {};
}

/// Makes those of the cords that can be made.
Change connectAll(const Situation& now, const std::vector<Ends>& cords) {
    Draft draft(now.patch);
    for (const Ends& cord : cords)
        if (whyUnfit(now, cord).empty())
            draft.connect(cord);
    Change change = draft.finish();
    return change.steps.empty() ? Change::refused(whyNot(now, cords.front())) : change;
}

/// The selection holds both ends of the cord and more. The others belong with whichever end they stand level with.
std::vector<Ends> portByPort(const Situation& now, const Ends& cord, std::vector<const Box*> boxes) {
    const double sourceY = now.shapeOf(cord.from.box).corner.y;
    const double sinkY = now.shapeOf(cord.to.box).corner.y;
    double leaning = 0;
    for (const Box* box : boxes)
        if (box->id != cord.from.box && box->id != cord.to.box)
            leaning += std::abs(box->at.y - sinkY) - std::abs(box->at.y - sourceY);
    const bool manySources = leaning > 0;

    std::erase_if(boxes, [&](const Box* box) { return box->id == (manySources ? cord.to.box : cord.from.box); });
    std::ranges::stable_sort(boxes, {}, [](const Box* box) { return box->at.x; });
    std::vector<Ends> cords;
    for (const Box* box : boxes) {
        const int step = static_cast<int>(cords.size());
        cords.push_back(manySources ? Ends{{box->id, cord.from.index}, {cord.to.box, cord.to.index + step}}
                                    : Ends{{cord.from.box, cord.from.index + step}, {box->id, cord.to.index}});
    }
    return cords;
}

Change connectNextPair(const Situation& now, const Box* upper, const Box* lower) {
    if (lower->at.y < upper->at.y)
        std::swap(upper, lower);
    const Shape source = now.shapeOf(upper->id);
    const bool fans = source.outletCount() == 1 && source.outlets.front();
    for (int index = 0; index < now.shapeOf(lower->id).inletCount(); ++index) {
        const Ends cord{{upper->id, fans ? 0 : index}, {lower->id, index}};
        if (whyNot(now, cord).empty())
            return connect(now, cord);
    }
    return Change::refused(whyNot(now, {{upper->id, 0}, {lower->id, 0}}));
}

Change cutLoose(const Situation& now) {
    Draft draft(now.patch);
    for (const Cord& cord : now.patch.cords)
        if (now.selection.boxes.contains(cord.from.box) || now.selection.boxes.contains(cord.to.box) ||
            now.selection.cords.contains(Ends::of(cord)))
            draft.disconnect(Ends::of(cord));
    return draft.finish();
}

Change bypassOrInsert(const Situation& now, std::vector<const Box*> boxes) {
    std::optional<Change> insertion;
    std::ranges::sort(boxes);
    do {
        const Cord* in = cordBetween(now.patch, boxes[0], boxes[1]);
        const Cord* out = cordBetween(now.patch, boxes[1], boxes[2]);
        if (in != nullptr && out != nullptr) {
            if (std::string why = whyUnfit(now, {in->from, out->to}); !why.empty())
                return Change::refused(why);
            Draft draft(now.patch);
            draft.reroute(Ends::of(*in), {in->from, out->to});
            draft.disconnect(Ends::of(*out));
            return draft.finish();
        }
        if (in != nullptr && !insertion)
            insertion = insertIntoCord(now, boxes[2]->id, Ends::of(*in));
    } while (std::ranges::next_permutation(boxes).found);
    return insertion.value_or(Change::refused("None of the three boxes are connected."));
}

} // namespace

std::string whyNot(const Situation& now, const Ends& cord) {
    if (findCord(now.patch, [&](const Cord& other) { return other.from == cord.from && other.to == cord.to; }))
        return "These are connected already.";
    return whyUnfit(now, cord);
}

Change connect(const Situation& now, const Ends& cord) {
    return connectAll(now, {cord});
}

Change connectMany(const Situation& now, const Ends& cord) {
    std::vector<const Box*> boxes = now.selectedBoxes();
    const bool hasSource = now.selection.boxes.contains(cord.from.box);
    const bool hasSink = now.selection.boxes.contains(cord.to.box);
    if (hasSource && hasSink && boxes.size() > 2)
        return connectAll(now, portByPort(now, cord, boxes));

    std::vector<Ends> cords{cord};
    if (hasSource && hasSink) {
        for (int step = 1; cord.to.index + step < now.shapeOf(cord.to.box).inletCount(); ++step)
            cords.push_back({{cord.from.box, cord.from.index + step}, {cord.to.box, cord.to.index + step}});
    } else if (hasSource || hasSink) {
        for (const Box* box : boxes)
            cords.push_back(hasSink ? Ends{cord.from, {box->id, cord.to.index}}
                                    : Ends{{box->id, cord.from.index}, cord.to});
    }
    return connectAll(now, cords);
}

Change connectSelection(const Situation& now) {
    const std::vector<const Box*> boxes = now.selectedBoxes();
    if (boxes.size() == 1 && now.selection.cords.size() == 1)
        return insertIntoCord(now, boxes.front()->id, *now.selection.cords.begin());
    switch (boxes.size()) {
    case 0:
    case 1: return cutLoose(now);
    case 2: return connectNextPair(now, boxes[0], boxes[1]);
    case 3: return bypassOrInsert(now, boxes);
    default: return Change::refused("Select one, two or three boxes, or a box and a cord.");
    }
}

Change insertIntoCord(const Situation& now, const BoxId& box, const Ends& cord) {
    const Ends in{cord.from, {box, 0}};
    const Ends out{{box, 0}, cord.to};
    for (const Ends& half : {in, out})
        if (std::string why = whyUnfit(now, half); !why.empty())
            return Change::refused(why);
    Draft draft(now.patch);
    draft.reroute(cord, in);
    draft.connect(out);
    return draft.finish(Selection{.boxes = {box}});
}

Change repeatCord(const Situation& now, const Ends& cord) {
    Ends next = cord;
    do {
        ++next.from.index;
        ++next.to.index;
    } while (next.to.index + 1 < now.shapeOf(cord.to.box).inletCount() && !whyNot(now, next).empty());
    Change change = connect(now, next);
    if (change.refusal.empty())
        change.selection = Selection{.cords = {next}};
    return change;
}

Change swapCords(const Situation& now, const Ends& first, const Ends& second) {
    if (first.from == second.from || first.to == second.to)
        return Change::refused("These cords share a port, so swapping them changes nothing.");
    const Ends newFirst{first.from, second.to};
    const Ends newSecond{second.from, first.to};
    for (const Ends& cord : {newFirst, newSecond})
        if (std::string why = whyNot(now, cord); !why.empty())
            return Change::refused(why);
    Draft draft(now.patch);
    draft.reroute(first, newFirst);
    draft.reroute(second, newSecond);
    return draft.finish(Selection{.cords = {newSecond}});
}

} // namespace cordage::patching
