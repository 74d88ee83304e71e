// Turns a live canvas back into plain data.

#include "core/engine/Interleaver.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/data/Handover.h"
#include "core/engine/data/StateKeeper.h"

namespace cordage {
namespace {

struct PatchCopy {
    const Canvas* canvas;
    std::shared_ptr<Patch> patch;
};

/// Adds the copies of the subpatches, and then the canvas's own. It touches nothing more once `goesOn` has said no.
bool copyBoxesAndCords(const Canvas& canvas, std::vector<PatchCopy>& copies, const std::function<bool()>& goesOn) {
    const auto patch = std::make_shared<Patch>(Patch{.boxes = {}, .cords = {}, .properties = canvas.properties()});
    patch->boxes.reserve(canvas.objects().size());
    patch->cords.reserve(canvas.cords().all().size());
    for (const auto& object : canvas.objects()) {
        Box& box = patch->boxes.emplace_back(object->box());
        if (box.type == box_type::subpatch && !object->canvases().empty()) {
            if (!copyBoxesAndCords(*object->canvases()[0], copies, goesOn))
                return false;
            box.patch = copies.back().patch;
        }
        if (!goesOn())
            return false;
    }
    for (const LiveCord& cord : canvas.cords().all()) {
        patch->cords.push_back({{cord.from->box().id, cord.outlet}, {cord.to->box().id, cord.inlet}, cord.properties});
        if (!goesOn())
            return false;
    }
    copies.push_back({&canvas, patch});
    return true;
}

void addState(Object& object, Box& box) {
    object.save(box);
    saveKeptState(object, box);
    dropHeldData(box);
}

/// Goes by ids, because saving may send messages, as [savestate] does, and those may edit the canvas.
void addState(const Canvas& canvas, Patch& patch) {
    for (Box& box : patch.boxes) {
        if (Object* object = canvas.find(box.id))
            addState(*object, box);
        canvas.engine().interleaver().pause();
    }
    if (Object* controller = canvas.controller()) {
        Box own{.id = {}, .properties = std::move(patch.properties)};
        controller->save(own);
        patch.properties = std::move(own.properties);
    }
}

} // namespace

Patch Canvas::document(bool withState) const {
    const auto isUnchangedAfterPause = [this, before = revision_] {
        engine().interleaver().pause();
        return revision_ == before;
    };
    std::vector<PatchCopy> copies;
    // There is no second try with pauses, since a patch may edit itself all the time.
    if (!copyBoxesAndCords(*this, copies, isUnchangedAfterPause)) {
        copies.clear();
        copyBoxesAndCords(*this, copies, [] { return true; });
    }
    if (withState)
        for (const auto& [canvas, patch] : copies)
            addState(*canvas, *patch);
    return std::move(*copies.back().patch);
}

Box Canvas::savedBox(Object& object) {
    Box box = object.box();
    if (box.type == box_type::subpatch && !object.canvases().empty())
        box.patch = std::make_shared<const Patch>(object.canvases()[0]->document(true));
    addState(object, box);
    return box;
}

} // namespace cordage
