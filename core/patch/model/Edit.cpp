#include "core/patch/model/Edit.h"

#include "core/patch/model/SlotOrder.h"

#include <algorithm>
#include <fmt/format.h>
#include <unordered_map>

namespace cordage {
namespace {

/// Up to this many steps, searching costs less than building an index.
constexpr std::size_t fewSteps = 12;

/// A vector during an edit. Each item keeps its slot, and all are put in order once, by finish().
template <class Item> class EditedList {
public:
    explicit EditedList(std::vector<Item>& items) : items_(items) {}

    std::size_t slotCount() const { return items_.size(); }
    bool holds(std::size_t slot) const { return slot >= removed_.size() || !removed_[slot]; }
    Item& operator[](std::size_t slot) { return items_[slot]; }

    std::size_t insert(Item item, std::size_t index) {
        if (order_ || index < items_.size())
            order().insertNext(index);
        items_.push_back(std::move(item));
        return items_.size() - 1;
    }

    /// Returns the item and the index that it had.
    std::pair<Item, std::size_t> take(std::size_t slot) {
        removed_.resize(items_.size());
        removed_[slot] = true;
        return {std::move(items_[slot]), order().remove(slot)};
    }

    void finish() {
        if (!order_)
            return;
        std::vector<Item> ordered;
        ordered.reserve(items_.size());
        for (const std::size_t slot : order_->slots())
            ordered.push_back(std::move(items_[slot]));
        items_ = std::move(ordered);
    }

private:
    SlotOrder& order() { return order_ ? *order_ : order_.emplace(items_.size()); }

    std::vector<Item>& items_;
    std::vector<bool> removed_;
    std::optional<SlotOrder> order_;
};

std::string describeCord(const Cord& cord) {
    return fmt::format("from {}:{} to {}:{}", cord.from.box, cord.from.index, cord.to.box, cord.to.index);
}

/// Carries out steps on one canvas, and collects their inverses.
class StepRunner {
public:
    StepRunner(Patch& patch, std::size_t stepCount)
        : properties_(patch.properties), boxes_(patch.boxes), cords_(patch.cords), indexed_(stepCount > fewSteps) {
        for (std::size_t slot = 0; indexed_ && slot < boxes_.slotCount(); ++slot)
            index_[boxes_[slot].id].slot = slot;
        for (std::size_t slot = 0; indexed_ && slot < cords_.slotCount(); ++slot)
            indexCord(slot);
    }

    /// Returns the steps that undo these.
    std::vector<edit::Step> run(const std::vector<edit::Step>& steps) {
        try {
            for (const edit::Step& step : steps)
                std::visit(*this, step);
        } catch (const EditError&) {
            for (const edit::Step& step : takeUndo())
                std::visit(*this, step);
            finish();
            throw;
        }
        finish();
        return takeUndo();
    }

    void operator()(const edit::InsertBox& step) {
        if (findBox(step.box.id))
            throw EditError(fmt::format("there is already a box with the id {}", step.box.id));
        const std::size_t slot = boxes_.insert(step.box, step.index);
        if (indexed_)
            index_[step.box.id].slot = slot;
        undo_.emplace_back(edit::RemoveBox{step.box.id});
    }

    void operator()(const edit::RemoveBox& step) {
        const std::size_t slot = slotOf(step.id);
        for (const std::size_t cord : cordsOf(step.id))
            if (cords_.holds(cord))
                removeCord(cord);
        auto [box, index] = boxes_.take(slot);
        index_.erase(step.id);
        undo_.emplace_back(edit::InsertBox{std::move(box), index});
    }

    void operator()(const edit::ReplaceBox& step) {
        undo_.emplace_back(edit::ReplaceBox{std::exchange(boxes_[slotOf(step.box.id)], step.box)});
    }

    void operator()(const edit::PlaceBox& step) {
        Box& box = boxes_[slotOf(step.id)];
        undo_.emplace_back(
            edit::PlaceBox{step.id, std::exchange(box.at, step.at), std::exchange(box.width, step.width)});
    }

    void operator()(const edit::SetBoxProperty& step) {
        Properties& properties = boxes_[slotOf(step.id)].properties;
        undo_.emplace_back(edit::SetBoxProperty{step.id, step.name, properties[step.name]});
        properties.set(step.name, step.value);
    }

    void operator()(const edit::SetPatchProperty& step) {
        undo_.emplace_back(edit::SetPatchProperty{step.name, properties_[step.name]});
        properties_.set(step.name, step.value);
    }

    void operator()(const edit::InsertCord& step) {
        if (!findBox(step.cord.from.box) || !findBox(step.cord.to.box))
            throw EditError(fmt::format("the cord {} has no box at one end", describeCord(step.cord)));
        if (findCord(step.cord))
            throw EditError(fmt::format("there is already a cord {}", describeCord(step.cord)));
        const std::size_t slot = cords_.insert(step.cord, step.index);
        if (indexed_)
            indexCord(slot);
        undo_.emplace_back(edit::RemoveCord{step.cord});
    }

    void operator()(const edit::RemoveCord& step) {
        const auto slot = findCord(step.cord);
        if (!slot)
            throw EditError(fmt::format("there is no cord {}", describeCord(step.cord)));
        removeCord(*slot);
    }

private:
    struct IndexEntry {
        std::optional<std::size_t> slot;
        std::vector<std::size_t> cords; ///< removed ones too
    };

    std::optional<std::size_t> findBox(const BoxId& id) {
        if (indexed_)
            return index_[id].slot;
        // The newest boxes are the likeliest to be edited.
        for (std::size_t slot = boxes_.slotCount(); slot-- > 0;)
            if (boxes_.holds(slot) && boxes_[slot].id == id)
                return slot;
        return std::nullopt;
    }

    std::size_t slotOf(const BoxId& id) {
        if (const auto slot = findBox(id))
            return *slot;
        throw EditError(fmt::format("there is no box with the id {}", id));
    }

    std::vector<std::size_t> cordsOf(const BoxId& id) {
        if (indexed_)
            return index_[id].cords;
        std::vector<std::size_t> found;
        for (std::size_t slot = 0; slot < cords_.slotCount(); ++slot)
            if (cords_.holds(slot) && (cords_[slot].from.box == id || cords_[slot].to.box == id))
                found.push_back(slot);
        return found;
    }

    std::optional<std::size_t> findCord(const Cord& cord) {
        const bool fromFewer = !indexed_ || index_[cord.from.box].cords.size() < index_[cord.to.box].cords.size();
        for (const std::size_t slot : cordsOf(fromFewer ? cord.from.box : cord.to.box))
            if (cords_.holds(slot) && cords_[slot].sameEnds(cord))
                return slot;
        return std::nullopt;
    }

    void indexCord(std::size_t slot) {
        index_[cords_[slot].from.box].cords.push_back(slot);
        index_[cords_[slot].to.box].cords.push_back(slot);
    }

    void removeCord(std::size_t slot) {
        auto [cord, index] = cords_.take(slot);
        undo_.emplace_back(edit::InsertCord{std::move(cord), index});
    }

    std::vector<edit::Step> takeUndo() {
        std::ranges::reverse(undo_);
        return std::exchange(undo_, {});
    }

    void finish() {
        boxes_.finish();
        cords_.finish();
    }

    Properties& properties_;
    EditedList<Box> boxes_;
    EditedList<Cord> cords_;
    bool indexed_;
    std::unordered_map<BoxId, IndexEntry> index_;
    std::vector<edit::Step> undo_;
};

std::vector<edit::Step> applyAtDepth(Patch& patch, const Edit& change, std::size_t depth) {
    if (depth == change.canvas.size())
        return StepRunner(patch, change.steps.size()).run(change.steps);
    const auto box = std::ranges::find(patch.boxes, change.canvas[depth], &Box::id);
    if (box == patch.boxes.end() || !box->patch)
        throw EditError(fmt::format("there is no subpatch with the id {}", change.canvas[depth]));
    auto inner = std::make_shared<Patch>(*box->patch);
    std::vector<edit::Step> undo = applyAtDepth(*inner, change, depth + 1);
    box->patch = std::move(inner);
    return undo;
}

} // namespace

Edit apply(Patch& patch, const Edit& change) {
    Edit inverse{change.canvas, applyAtDepth(patch, change, 0), change.moves, change.inherits};
    for (Edit::Move& move : inverse.moves)
        std::swap(move.from, move.to);
    return inverse;
}

} // namespace cordage
