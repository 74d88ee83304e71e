#include "gui/canvas/Tips.h"

#include "gui/canvas/geometry/Scene.h"

namespace cordage::canvas {

Tip tipFor(Scene& scene, const Hit& hit, bool isEditing) {
    const Item* item = scene.find(hit.box);
    if (item == nullptr || !item->info)
        return {};
    const BoxInfo& info = *item->info;
    if (!info.fault.empty())
        return {"This box does not work", toQString(info.fault), true};
    if (hit.isPort()) {
        const QString kind = hit.kind == Hit::Kind::Inlet ? "inlet" : "outlet";
        const PortInfo* port = item->portInfo(hit.side(), hit.port);
        if (port == nullptr)
            return {"The box has no such " + kind, "Its cord is kept, in case the text changes again.", true};
        const QString name = port->name.empty() ? QString("%1 %2").arg(kind).arg(hit.port + 1) : toQString(port->name);
        if (port->channels > 1)
            return {name + QString("  ·  %1 channels").arg(port->channels), toQString(port->description).remove(u'`')};
        return {port->isSignal && name != "signal" ? name + "  ·  signal" : name,
                toQString(port->description).remove(u'`')};
    }
    if (!isEditing || hit.kind != Hit::Kind::Box || item->box.type != box_type::object)
        return {};
    if (!info.file.empty())
        return {.text = toQString(info.inner["about"].fields()["summary"].text(info.file)).remove(u'`')};
    return {.text = info.declaration != nullptr ? toQString(info.declaration->description).remove(u'`') : QString()};
}

QString nameOf(const Item& item) {
    const Box& box = item.box;
    if (box.type == box_type::object || box.type == box_type::subpatch)
        return box.text.empty() ? "empty object" : toQString(box.text);
    const std::string_view label = box.properties["label"].text(box.properties["name"].text(box.text));
    return (toQString(box.type) + u' ' + toQString(label)).trimmed();
}

} // namespace cordage::canvas
