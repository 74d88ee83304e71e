#include "gui/link/Describe.h"

#include "core/engine/Canvas.h"
#include "core/message/Text.h"

#include <algorithm>

namespace cordage {
namespace {

/// The words after `inlet` or `outlet` in each such box of a canvas, from left to right.
std::vector<std::string> portWords(const Canvas& canvas, std::string_view kind) {
    std::vector<const Box*> ports;
    for (const auto& object : canvas.objects())
        if (object->declaration().name.starts_with(kind))
            ports.push_back(&object->box());
    // Of two that are level, the newer is on the left.
    std::ranges::reverse(ports);
    std::ranges::stable_sort(ports, {}, [](const Box* box) { return box->at.x; });

    std::vector<std::string> words;
    for (const Box* port : ports) {
        const Atoms atoms = parseAtoms(port->text);
        AtomSpan rest = after(atoms, 1);
        const auto isOption = [](const Atom& atom) {
            return atom.is("fwd") || atom.is("hold") || atom.is("lin") || atom.is("linear") || atom.is("pad");
        };
        while (port->text.starts_with(std::string(kind) + "~") && !rest.empty() && isOption(rest.front()))
            rest = after(rest, 1);
        words.push_back(formatAtoms(rest));
    }
    return words;
}

void namePorts(std::vector<PortInfo>& ports, const std::vector<std::string>& words) {
    if (words.size() != ports.size())
        return;
    for (std::size_t i = 0; i < ports.size(); ++i)
        if (!words[i].empty())
            ports[i] = {words[i], {}, ports[i].isSignal};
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
    namePorts(info.inlets, portWords(inner, "inlet"));
    namePorts(info.outlets, portWords(inner, "outlet"));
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
