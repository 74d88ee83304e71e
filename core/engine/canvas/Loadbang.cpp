// The order in which a freshly built canvas wakes up. Every loop goes by index, because a loadbang may edit the patch.

#include "core/engine/canvas/Canvas.h"
#include "core/engine/data/Handover.h"
#include "core/engine/object/LackOfMemory.h"

#include <utility>

namespace cordage {
namespace {

template <class Visit> void forEachCanvasIn(const Object& object, Visit visit) {
    for (std::size_t copy = 0; copy < object.canvases().size() && !object.retired(); ++copy)
        visit(*object.canvases()[copy]);
}

template <class Visit> void forEachCanvasIn(const Canvas& canvas, Visit visit) {
    for (std::size_t index = 0; index < canvas.objects().size(); ++index)
        forEachCanvasIn(*canvas.objects()[index], visit);
}

} // namespace

void Canvas::loadbang() {
    loadbangAbstractions();
    loadbangOwnBoxes();
    if (isFile() && std::exchange(awaitsSettings_, false))
        for (std::size_t index = 0; index < objects_.size(); ++index)
            outputSettings(objects_[index]);
}

void Canvas::loadbang(Object& object) {
    forEachCanvasIn(object, [](Canvas& inner) { inner.loadbang(); });
    if (!object.retired())
        survivingLackOfMemory(object, [&] { object.loadbang(); });
}

void Canvas::loadbangAbstractions() {
    forEachCanvasIn(*this, [](Canvas& inner) { inner.isFile() ? inner.loadbang() : inner.loadbangAbstractions(); });
}

void Canvas::loadbangOwnBoxes() {
    forEachCanvasIn(*this, [](Canvas& inner) {
        if (!inner.isFile())
            inner.loadbangOwnBoxes();
    });
    for (std::size_t index = 0; index < objects_.size(); ++index)
        if (Object& object = objects_[index]; !object.retired())
            survivingLackOfMemory(object, [&] { object.loadbang(); });
}

} // namespace cordage
