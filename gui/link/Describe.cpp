#include "gui/link/Describe.h"

#include "core/engine/Canvas.h"
#include "core/engine/CordWidths.h"
#include "core/engine/SelfDescription.h"

namespace cordage {
namespace {

void namePorts(std::vector<PortInfo>& ports, const Canvas& canvas, std::string_view kind) {
    std::vector<const Box*> boxes;
    for (const auto& object : canvas.objects())
        if (object->declaration().name.starts_with(kind))
            boxes.push_back(&object->box());
    const std::vector<PortWords> words = describePorts(kind, std::move(boxes), canvas.properties());
    if (words.size() != ports.size())
        return;
    for (std::size_t i = 0; i < ports.size(); ++i)
        if (!words[i].name.empty())
            ports[i] = {words[i].name, words[i].description, ports[i].isSignal, ports[i].channels};
}

template <class Spec> PortInfo portOf(const Spec& spec) {
    return {std::string(spec.name), std::string(spec.description), spec.isSignal};
}

} // namespace

BoxInfo describeBox(const Object& object) {
    BoxInfo info;
    for (const InletSpec* inlet : object.inlets())
        info.inlets.push_back(portOf(*inlet));
    for (const Outlet& outlet : object.outlets())
        info.outlets.push_back(portOf(outlet.spec()));
    std::span<const int> widths = object.engine().service<CordWidths>().of(object);
    for (PortInfo& outlet : info.outlets) {
        if (outlet.isSignal && !widths.empty()) {
            outlet.channels = widths.front();
            widths = widths.subspan(1);
        }
    }
    info.fault = faultOf(object);
    info.declaration = &object.declaration();
    info.canvases = static_cast<int>(object.canvases().size());
    info.isClone = object.declaration().name == "clone";
    if (info.canvases == 0)
        return info;

    const Canvas& inner = *object.canvases().front();
    if (inner.isFile())
        info.file = inner.scope().file;
    info.inner = inner.properties();
    namePorts(info.inlets, inner, "inlet");
    namePorts(info.outlets, inner, "outlet");
    return info;
}

const Canvas& fileCanvasOf(const Canvas& canvas) {
    const Canvas* outer = &canvas;
    while (!outer->isFile())
        outer = outer->parent();
    return *outer;
}

std::string captionOf(const Box& box) {
    if (!box.text.empty())
        return box.text;
    for (const char* property : {"label", "name", "send", "receive"})
        if (const std::string_view name = box.properties[property].text(); !name.empty())
            return box.type + " " + std::string(name);
    return box.type;
}

} // namespace cordage
