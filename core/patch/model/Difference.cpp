#include "core/patch/model/Difference.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <unordered_set>

namespace cordage {
namespace {

/// Order decides what runs first, so all but the longest run of matches that is in order are dropped.
template <class Item> void keepOrdered(std::vector<const Item*>& matches) {
    constexpr std::size_t none = edit::atEnd;
    std::vector<std::size_t> ends; // of the run of each length that ends earliest
    std::vector<std::size_t> previous(matches.size(), none);
    for (std::size_t index = 0; index < matches.size(); ++index) {
        if (matches[index] == nullptr)
            continue;
        const auto end =
            std::ranges::lower_bound(ends, matches[index], {}, [&](std::size_t at) { return matches[at]; });
        previous[index] = end == ends.begin() ? none : end[-1];
        if (end == ends.end())
            ends.push_back(index);
        else
            *end = index;
    }
    std::vector<const Item*> ordered(matches.size());
    for (std::size_t index = ends.empty() ? none : ends.back(); index != none; index = previous[index])
        ordered[index] = matches[index];
    matches = std::move(ordered);
}

void addPropertySteps(const Properties& present, const Properties& wanted, std::vector<edit::Step>& steps) {
    for (const auto& [name, value] : present.entries())
        if (wanted[name].isNull())
            steps.emplace_back(edit::SetPatchProperty{name, {}});
    for (const auto& [name, value] : wanted.entries())
        if (present[name] != value)
            steps.emplace_back(edit::SetPatchProperty{name, value});
}

/// The id that each wanted box will have.
std::map<BoxId, BoxId> chooseIds(const Patch& present, const Patch& wanted, const std::vector<const Box*>& matches) {
    std::set<BoxId> taken;
    for (const Box& box : present.boxes)
        taken.insert(box.id);
    std::map<BoxId, BoxId> ids;
    int counter = 0;
    for (std::size_t index = 0; index < matches.size(); ++index) {
        BoxId id = matches[index] != nullptr ? matches[index]->id : wanted.boxes[index].id;
        while (matches[index] == nullptr && !taken.insert(id).second)
            id = fmt::format("new{}", ++counter);
        ids[wanted.boxes[index].id] = std::move(id);
    }
    return ids;
}

std::vector<const Cord*> matchCords(const std::vector<Cord>& present, const std::vector<Cord>& wanted) {
    std::map<std::pair<Port, Port>, const Cord*> byEnds;
    for (const Cord& cord : present)
        byEnds[{cord.from, cord.to}] = &cord;
    std::vector<const Cord*> matches;
    for (const Cord& cord : wanted) {
        const auto found = byEnds.find({cord.from, cord.to});
        matches.push_back(found != byEnds.end() && *found->second == cord ? found->second : nullptr);
    }
    keepOrdered(matches);
    return matches;
}

template <class Item>
std::vector<const Item*> unmatched(const std::vector<Item>& all, const std::vector<const Item*>& matches) {
    const std::unordered_set<const Item*> kept(matches.begin(), matches.end());
    std::vector<const Item*> rest;
    for (const Item& item : all)
        if (!kept.contains(&item))
            rest.push_back(&item);
    return rest;
}

} // namespace

std::vector<const Box*> matchBoxes(const Patch& present, const Patch& wanted) {
    std::vector<const Box*> matches(wanted.boxes.size());
    // Of several boxes with one text, the best guess is that in the same place, and then that with the same id.
    const auto matchBy = [&](auto hint) {
        const auto keyOf = [&](const Box& box) { return fmt::format("{}\n{}\n{}", box.type, hint(box), box.text); };
        std::multimap<std::string, const Box*> free;
        for (const Box* box : unmatched(present.boxes, matches))
            free.emplace(keyOf(*box), box);
        for (std::size_t index = 0; index < matches.size(); ++index) {
            const Box& box = wanted.boxes[index];
            const std::string key = keyOf(box);
            if (const auto found = free.lower_bound(key); matches[index] == nullptr && found != free.end() &&
                                                          found->first == key &&
                                                          found->second->properties == box.properties)
                matches[index] = free.extract(found).mapped();
        }
    };
    matchBy([](const Box& box) { return fmt::format("{} {}", box.at.x, box.at.y); });
    matchBy([](const Box& box) { return box.id; });
    matchBy([](const Box& /*box*/) { return ""; });
    keepOrdered(matches);
    return matches;
}

std::vector<edit::Step> stepsBetween(const Patch& present, const Patch& wanted) {
    const std::vector<const Box*> boxes = matchBoxes(present, wanted);
    const std::map<BoxId, BoxId> ids = chooseIds(present, wanted, boxes);
    std::vector<Cord> wantedCords = wanted.cords;
    for (Cord& cord : wantedCords)
        for (Port* port : {&cord.from, &cord.to})
            port->box = ids.at(port->box);
    const std::vector<const Cord*> cords = matchCords(present.cords, wantedCords);

    std::vector<edit::Step> steps;
    addPropertySteps(present.properties, wanted.properties, steps);
    for (const Cord* cord : unmatched(present.cords, cords))
        steps.emplace_back(edit::RemoveCord{*cord});
    for (const Box* box : unmatched(present.boxes, boxes))
        steps.emplace_back(edit::RemoveBox{box->id});
    for (std::size_t index = 0; index < boxes.size(); ++index) {
        Box box = wanted.boxes[index];
        box.id = ids.at(box.id);
        if (boxes[index] == nullptr)
            steps.emplace_back(edit::InsertBox{std::move(box), index});
        else if (boxes[index]->at != box.at || boxes[index]->width != box.width)
            steps.emplace_back(edit::PlaceBox{box.id, box.at, box.width});
    }
    for (std::size_t index = 0; index < cords.size(); ++index)
        if (cords[index] == nullptr)
            steps.emplace_back(edit::InsertCord{wantedCords[index], index});
    return steps;
}

} // namespace cordage
