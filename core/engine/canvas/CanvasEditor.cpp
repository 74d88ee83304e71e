#include "core/engine/Interleaver.h"
#include "core/engine/canvas/Abstractions.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/canvas/Container.h"
#include "core/engine/data/DataHolder.h"
#include "core/engine/data/Panel.h"

#include <fmt/format.h>
#include <set>

namespace cordage {

/// Applies the steps of one Edit to live objects. Each call returns why the step does not fit, or nothing.
class CanvasEditor {
public:
    using Refusal = std::optional<std::string>;

    CanvasEditor(Canvas& canvas, const Properties& data) : canvas_(canvas), data_(data) {}

    Refusal apply(const edit::Step& step) {
        if (!std::holds_alternative<edit::RemoveBox>(step) && !std::holds_alternative<edit::RemoveCord>(step))
            sweepCords();
        for (Canvas* canvas = &canvas_; canvas != nullptr; canvas = canvas->parent())
            ++canvas->revision_;
        return std::visit(*this, step);
    }

    Refusal operator()(const edit::InsertBox& step) {
        if (canvas_.find(step.box.id) != nullptr)
            return fmt::format("there is a box '{}' already", step.box.id);
        touch(canvas_.insert(std::make_shared<const Box>(step.box), step.index, dataFor(step.box.id)));
        return {};
    }

    Refusal operator()(const edit::RemoveBox& step) {
        return withBox(step.id, [this](Object& object) {
            removedBoxes_.insert(&object);
            canvas_.remove(object);
        });
    }

    Refusal operator()(const edit::ReplaceBox& step) {
        return withBox(step.box.id, [&](Object& old) {
            // A message box that rewrites itself is still the same box, and may be in the middle of sending.
            if (step.box.type == box_type::message && old.box().type == box_type::message) {
                canvas_.setBox(old, step.box);
                return old.propertyChanged("text");
            }
            // The old one goes first, so that the new one finds its names free.
            const std::size_t index = canvas_.remove(old);
            Object& fresh = canvas_.insert(std::make_shared<const Box>(step.box), index, dataFor(step.box.id));
            canvas_.cords_.transfer(old, fresh);
            touch(fresh);
        });
    }

    Refusal operator()(const edit::PlaceBox& step) {
        return withBox(step.id, [&](Object& object) {
            Box box = object.box();
            box.at = step.at;
            box.width = step.width;
            canvas_.setBox(object, std::move(box));
        });
    }

    Refusal operator()(const edit::SetBoxProperty& step) {
        return withBox(step.id, [&](Object& object) {
            Box box = object.box();
            box.properties.set(step.name, step.value);
            canvas_.setBox(object, std::move(box));
            object.propertyChanged(step.name);
            if (auto* holder = data_[step.id].isNull() ? nullptr : dynamic_cast<DataHolder*>(&object))
                holder->restoreData(dataFor(step.id));
            if (step.name == controllersKey)
                tellWidgetsInside(object);
        });
    }

    Refusal operator()(const edit::SetPatchProperty& step) {
        canvas_.properties_.set(step.name, step.value);
        return {};
    }

    Refusal operator()(const edit::InsertCord& step) {
        LiveCord cord = resolve(step.cord);
        if (cord.from == nullptr || cord.to == nullptr)
            return missing(cord.from == nullptr ? step.cord.from.box : step.cord.to.box);
        if (canvas_.cords_.contains(cord))
            return "that cord exists already";
        canvas_.cords_.insert(std::move(cord), step.index);
        return {};
    }

    Refusal operator()(const edit::RemoveCord& step) {
        const LiveCord cord = resolve(step.cord);
        const bool exists = cord.from != nullptr && cord.to != nullptr && canvas_.cords_.contains(cord);
        return exists && removedCords_.insert(cord.ends()).second ? Refusal() : "there is no such cord";
    }

    /// Makes the canvas fit for messages.
    void settle() {
        sweepCords();
        canvas_.cords_.settle();
    }

    void finish() {
        settle();
        auto* container = dynamic_cast<Container*>(canvas_.owner());
        if (portsTouched_ && container != nullptr)
            container->updatePorts();
    }

private:
    static Refusal missing(const BoxId& id) { return fmt::format("there is no box '{}'", id); }

    const Properties& dataFor(const BoxId& id) const { return data_[id].fields(); }

    static void tellWidgetsInside(const Object& holder) {
        for (const auto& inner : holder.canvases())
            for (const auto& object : inner->objects()) {
                object->propertyChanged("controller");
                tellWidgetsInside(*object);
            }
    }

    /// One pass serves a whole run of removals, which would otherwise cost the square of their number.
    void sweepCords() {
        if (removedBoxes_.empty() && removedCords_.empty())
            return;
        canvas_.cords_.removeIf([this](const LiveCord& cord) {
            return removedBoxes_.contains(cord.from) || removedBoxes_.contains(cord.to) ||
                   removedCords_.contains(cord.ends());
        });
        removedBoxes_.clear();
        removedCords_.clear();
    }

    void touch(const Object& object) { portsTouched_ |= dynamic_cast<const PortBox*>(&object) != nullptr; }

    template <class Change> Refusal withBox(const BoxId& id, Change change) {
        Object* object = canvas_.find(id);
        if (object == nullptr)
            return missing(id);
        touch(*object);
        change(*object);
        return {};
    }

    LiveCord resolve(const Cord& cord) const {
        return {canvas_.find(cord.from.box), cord.from.index, canvas_.find(cord.to.box), cord.to.index,
                cord.properties};
    }

    Canvas& canvas_;
    const Properties& data_;
    std::set<const Object*> removedBoxes_;
    std::set<LiveCord::Ends> removedCords_;
    bool portsTouched_ = false;
};

void Canvas::apply(std::vector<edit::Step> steps, const Properties& data) {
    if (isRetired_)
        return;
    const Abstractions::Loading loading(engine());
    CanvasEditor editor(*this, data);
    Interleaver& interleaver = engine().interleaver();
    const Interleaver::Construction construction(engine(), [&editor] { editor.settle(); });
    Edit applied{{}, std::move(steps)};
    std::erase_if(applied.steps, [&](const edit::Step& step) {
        interleaver.pause();
        if (isRetired_)
            return true;
        const CanvasEditor::Refusal refusal = editor.apply(step);
        if (refusal)
            engine().host().report({true, "the patch cannot be edited so: " + *refusal, address(), scope_->file});
        return refusal.has_value();
    });
    editor.finish();
    if (!applied.steps.empty() && !isRetired_)
        engine().host().edited(*this, applied);
    interleaver.releaseIfLarge(std::move(applied.steps));
}

} // namespace cordage
