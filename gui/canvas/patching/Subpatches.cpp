#include "gui/canvas/patching/Subpatches.h"

#include "gui/canvas/patching/Boxes.h"
#include "gui/canvas/patching/Draft.h"
#include "gui/canvas/patching/Variables.h"

#include <algorithm>

namespace cordage::patching {

namespace {

/// `side` is `inlet` or `outlet`.
bool isPortBox(const Box& box, std::string_view side) {
    if (box.type != box_type::object || box.text.find(side) == std::string::npos)
        return false;
    const std::string name = wordsOf(box).front();
    return name == side || name == std::string(side) + '~';
}

/// From left to right. Of two at the same x, the newer counts as further left.
std::vector<BoxId> portBoxes(const Patch& patch, std::string_view side) {
    std::vector<const Box*> boxes;
    for (auto box = patch.boxes.rbegin(); box != patch.boxes.rend(); ++box)
        if (isPortBox(*box, side))
            boxes.push_back(&*box);
    std::ranges::stable_sort(boxes, {}, [](const Box* box) { return box->at.x; });
    std::vector<BoxId> ids;
    std::ranges::transform(boxes, std::back_inserter(ids), &Box::id);
    return ids;
}

std::optional<int> positionOf(const std::vector<BoxId>& ids, const BoxId& id) {
    const auto found = std::ranges::find(ids, id);
    return found != ids.end() ? std::optional(static_cast<int>(found - ids.begin())) : std::nullopt;
}

Point cornerOf(const std::vector<Box>& boxes) {
    Point corner = boxes.empty() ? Point() : boxes.front().at;
    for (const Box& box : boxes)
        corner = {std::min(corner.x, box.at.x), std::min(corner.y, box.at.y)};
    return corner;
}

/// Builds the canvas that the selection moves into.
class Enclosure {
public:
    explicit Enclosure(const Situation& now) : now_(now), outside_(now.patch) {
        // A canvas's own ports stay where they are, or its parent's cords would lose them.
        for (const Box* box : now.selectedBoxes())
            if (!isPortBox(*box, "inlet") && !isPortBox(*box, "outlet"))
                moved_.boxes.insert(box->id);
        inside_ = copySelection({now.patch, moved_, now.shapeOf});
        corner_ = cornerOf(inside_.boxes);
        double bottom = 0;
        for (Box& box : inside_.boxes) {
            box.at = within(box.at);
            bottom = std::max(bottom, box.at.y + now.shapeOf(box.id).height);
        }
        inlets_ = addPorts(true, 30);
        outlets_ = addPorts(false, bottom + 40);

        inside_.cords.clear();
        std::set<Ends> made;
        for (const Cord& cord : now.patch.cords) {
            if (!holds(cord.from) && !holds(cord.to))
                continue;
            const Ends ends{holds(cord.from) ? cord.from : Port{inlets_.at(cord.from).box, 0},
                            holds(cord.to) ? cord.to : Port{outlets_.at(cord.from).box, 0}};
            if (made.insert(ends).second)
                inside_.cords.push_back({ends.from, ends.to, cord.properties});
        }
    }

    bool empty() const { return moved_.empty(); }
    Patch& inside() { return inside_; }

    Change replaceWith(Box box) {
        box.at = corner_;
        const BoxId id = outside_.add(std::move(box));
        for (const BoxId& moved : moved_.boxes)
            outside_.remove(moved);
        for (const Cord& cord : now_.patch.cords) {
            if (!holds(cord.from) && holds(cord.to))
                outside_.reroute(Ends::of(cord), {cord.from, {id, inlets_.at(cord.from).index}});
            else if (holds(cord.from) && !holds(cord.to))
                outside_.reroute(Ends::of(cord), {{id, outlets_.at(cord.from).index}, cord.to});
        }
        Change change = outside_.finish(Selection{.boxes = {id}});
        for (const BoxId& moved : moved_.boxes)
            change.moves.push_back({{moved}, {id, moved}});
        return change;
    }

private:
    bool holds(const Port& port) const { return moved_.boxes.contains(port.box); }
    Point within(Point at) const { return {at.x - corner_.x + 40, at.y - corner_.y + 90}; }

    /// For each outlet whose cords cross the border this way: its port box, and that port's index.
    std::map<Port, Port> addPorts(bool inward, double y) {
        std::vector<std::tuple<double, int, Port>> crossings;
        for (const Cord& cord : now_.patch.cords) {
            const Port& inner = inward ? cord.to : cord.from;
            if (holds(inner) && !holds(inward ? cord.from : cord.to))
                crossings.emplace_back(within(now_.shapeOf(inner.box).corner).x, inner.index, cord.from);
        }
        std::ranges::sort(crossings);

        std::map<Port, Port> ports;
        double freeX = 0;
        for (const auto& [x, index, source] : crossings) {
            if (ports.contains(source))
                continue;
            const std::string name = std::string(inward ? "inlet" : "outlet") + (now_.isSignal(source) ? "~" : "");
            inside_.boxes.push_back({.id = inside_.unusedId(), .text = name, .at = {std::max(x, freeX), y}});
            freeX = inside_.boxes.back().at.x + 70;
            ports.emplace(source, Port{inside_.boxes.back().id, static_cast<int>(ports.size())});
        }
        return ports;
    }

    const Situation& now_;
    Draft outside_;
    Selection moved_;
    Patch inside_;
    Point corner_;
    std::map<Port, Port> inlets_;
    std::map<Port, Port> outlets_;
};

constexpr const char* nothingToMove = "Select the boxes to move, other than inlets and outlets.";

} // namespace

Change toSubpatch(const Situation& now, std::string_view name) {
    Enclosure enclosure(now);
    if (enclosure.empty())
        return Change::refused(nothingToMove);
    return enclosure.replaceWith({.id = {},
                                  .type = std::string(box_type::subpatch),
                                  .text = "pd " + std::string(name),
                                  .patch = std::make_shared<Patch>(enclosure.inside())});
}

Extraction toAbstraction(const Situation& now, std::string_view name) {
    Enclosure enclosure(now);
    if (enclosure.empty())
        return {{}, Change::refused(nothingToMove)};
    std::string text(name);
    std::map<int, std::size_t> arguments;
    replaceVariables(enclosure.inside(), [&](int variable) {
        const auto [argument, isNew] = arguments.emplace(variable, arguments.size() + 1);
        if (isNew)
            text += " $" + std::to_string(variable);
        return '$' + std::to_string(argument->second);
    });
    return {enclosure.inside(), enclosure.replaceWith({.id = {}, .text = text})};
}

Change unpack(const Situation& now, const Box& box, const Patch& contents) {
    const std::vector<BoxId> inlets = portBoxes(contents, "inlet");
    const std::vector<BoxId> outlets = portBoxes(contents, "outlet");
    Patch inner = contents;
    std::erase_if(inner.boxes, [](const Box& each) { return isPortBox(each, "inlet") || isPortBox(each, "outlet"); });
    if (box.type != box_type::subpatch) {
        const std::vector<std::string> words = wordsOf(box);
        replaceVariables(inner, [&](int variable) -> std::string {
            const auto index = static_cast<std::size_t>(variable);
            return index == 0 ? "$0" : index < words.size() ? words[index] : "0";
        });
    }

    Draft draft(now.patch);
    Selection selection;
    std::map<BoxId, BoxId> ids;
    const Point corner = cornerOf(inner.boxes);
    for (Box& each : inner.boxes) {
        each.at = {each.at.x - corner.x + box.at.x, each.at.y - corner.y + box.at.y};
        selection.boxes.insert(ids[each.id] = draft.add(each));
    }
    draft.remove(box.id);

    std::multimap<int, Ends> entering;
    std::multimap<int, Port> leaving;
    for (const Cord& cord : now.patch.cords) {
        if (cord.to.box == box.id)
            entering.emplace(cord.to.index, Ends::of(cord));
        if (cord.from.box == box.id)
            leaving.emplace(cord.from.index, cord.to);
    }
    for (const Cord& cord : contents.cords) {
        std::vector<Port> sinks;
        if (ids.contains(cord.to.box))
            sinks.push_back({ids.at(cord.to.box), cord.to.index});
        for (auto [at, end] = leaving.equal_range(positionOf(outlets, cord.to.box).value_or(-1)); at != end; ++at)
            sinks.push_back(at->second);
        for (const Port& sink : sinks) {
            if (ids.contains(cord.from.box))
                draft.connect({{ids.at(cord.from.box), cord.from.index}, sink}, cord.properties);
            for (auto [at, end] = entering.equal_range(positionOf(inlets, cord.from.box).value_or(-1)); at != end; ++at)
                draft.reroute(at->second, {at->second.from, sink});
        }
    }
    Change change = draft.finish(std::move(selection));
    for (const auto& [within, without] : ids)
        change.moves.push_back({{box.id, within}, {without}});
    return change;
}

Patch portsOf(const Patch& patch) {
    Patch ports;
    for (const std::string side : {"inlet", "outlet"})
        for (const BoxId& id : portBoxes(patch, side))
            ports.boxes.push_back({.id = id, .text = side, .at = {static_cast<double>(ports.boxes.size()), 0}});
    return ports;
}

std::vector<edit::Step> followPorts(const Patch& parent, const BoxId& subpatch, const Patch& before, const Patch& after,
                                    ParkedCords* parked) {
    const std::vector<BoxId> oldInlets = portBoxes(before, "inlet");
    const std::vector<BoxId> oldOutlets = portBoxes(before, "outlet");
    const std::vector<BoxId> newInlets = portBoxes(after, "inlet");
    const std::vector<BoxId> newOutlets = portBoxes(after, "outlet");
    Draft draft(parent);
    for (const Cord& cord : parent.cords) {
        // False if the port has gone. A cord that had no port to begin with waits for one.
        const auto follow = [&](Port& port, const std::vector<BoxId>& old, const std::vector<BoxId>& current) {
            if (port.box != subpatch || static_cast<std::size_t>(port.index) >= old.size())
                return true;
            const BoxId& portBox = old[static_cast<std::size_t>(port.index)];
            const auto position = positionOf(current, portBox);
            if (!position && parked != nullptr)
                parked->emplace(portBox, cord);
            port.index = position.value_or(0);
            return position.has_value();
        };
        Ends ends = Ends::of(cord);
        if (!follow(ends.from, oldOutlets, newOutlets) || !follow(ends.to, oldInlets, newInlets))
            draft.disconnect(Ends::of(cord));
        else if (ends != Ends::of(cord))
            draft.reroute(Ends::of(cord), ends);
    }
    if (parked != nullptr) {
        std::erase_if(*parked, [&](const auto& entry) {
            const auto inlet = positionOf(newInlets, entry.first);
            const auto outlet = positionOf(newOutlets, entry.first);
            Ends ends = Ends::of(entry.second);
            Port& own = inlet ? ends.to : ends.from;
            own.index = inlet.value_or(outlet.value_or(-1));
            if (own.index >= 0 && own.box == subpatch && parent.find(ends.from.box) && parent.find(ends.to.box))
                draft.connect(ends, entry.second.properties);
            return own.index >= 0;
        });
    }
    return draft.finish().steps;
}

} // namespace cordage::patching
