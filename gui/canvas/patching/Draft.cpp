#include "gui/canvas/patching/Draft.h"

namespace cordage::patching {

BoxId Draft::freshId() {
    if (lastNumber_ == 0) {
        lastNumber_ = std::stoull(patch_.unusedId().substr(1));
        return 'b' + std::to_string(lastNumber_);
    }
    if (takenIds_.empty())
        for (const Box& box : patch_.boxes)
            takenIds_.insert(box.id);
    BoxId id;
    do {
        id = 'b' + std::to_string(++lastNumber_);
    } while (takenIds_.contains(id));
    return id;
}

BoxId Draft::add(Box box) {
    BoxId id = freshId();
    box.id = id;
    boxSteps_.emplace_back(edit::InsertBox{std::move(box)});
    return id;
}

void Draft::replace(Box box) {
    boxSteps_.emplace_back(edit::ReplaceBox{std::move(box)});
}

void Draft::move(const Box& box, Point to) {
    if (to != box.at)
        boxSteps_.emplace_back(edit::PlaceBox{box.id, to, box.width});
}

void Draft::remove(const BoxId& box) {
    removed_.insert(box);
}

void Draft::connect(const Ends& cord, Properties properties) {
    added_.push_back({cord.from, cord.to, std::move(properties)});
}

void Draft::disconnect(const Ends& cord) {
    rerouted_.try_emplace(cord);
}

void Draft::reroute(const Ends& cord, const Ends& replacement) {
    rerouted_[cord].push_back(replacement);
}

Change Draft::finish(std::optional<Selection> selection) {
    std::vector<edit::Step> steps;
    const auto dangles = [&](const Ends& cord) {
        return removed_.contains(cord.from.box) || removed_.contains(cord.to.box);
    };

    // Old cords go first, so that none is ever joined to a replaced box by the wrong port.
    std::set<Ends> present;
    if (!rerouted_.empty() || !added_.empty()) {
        for (const Cord& cord : patch_.cords) {
            if (rerouted_.contains(Ends::of(cord)))
                steps.emplace_back(edit::RemoveCord{cord});
            else if (!dangles(Ends::of(cord)))
                present.insert(Ends::of(cord));
        }
    }
    for (const BoxId& id : removed_)
        steps.emplace_back(edit::RemoveBox{id});
    std::ranges::move(boxSteps_, std::back_inserter(steps));

    std::size_t index = 0;
    for (const Cord& cord : patch_.cords) {
        const auto route = rerouted_.find(Ends::of(cord));
        if (route == rerouted_.end()) {
            index += dangles(Ends::of(cord)) ? 0U : 1U;
            continue;
        }
        for (const Ends& ends : route->second)
            if (!dangles(ends) && present.insert(ends).second)
                steps.emplace_back(edit::InsertCord{{ends.from, ends.to, cord.properties}, index++});
    }
    for (Cord& cord : added_)
        if (!dangles(Ends::of(cord)) && present.insert(Ends::of(cord)).second)
            steps.emplace_back(edit::InsertCord{std::move(cord)});
    return {.steps = std::move(steps), .selection = std::move(selection)};
}

} // namespace cordage::patching
