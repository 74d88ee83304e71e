#include "core/server/Describe.h"

#include "core/engine/canvas/Canvas.h"
#include "core/engine/compiled/CompiledObjectFile.h"
#include "core/engine/object/Registry.h"
#include "core/engine/signal/CordWidths.h"
#include "objects/Builtins.h"

namespace cordage {
namespace {

void namePorts(std::vector<PortInfo>& ports, const Canvas& canvas, std::string_view kind) {
    std::vector<const Box*> boxes;
    for (const auto& object : canvas.objects())
        if (object->declaration().name.starts_with(kind))
            boxes.push_back(&object->box());
    const std::vector<ObjectInfo::Port> words = describePorts(kind, std::move(boxes), canvas.properties());
    if (words.size() != ports.size())
        return;
    for (std::size_t i = 0; i < ports.size(); ++i)
        if (!words[i].name.empty())
            ports[i] = {words[i].name, words[i].description, ports[i].isSignal, ports[i].channels};
}

template <class Info, class Spec> Info portOf(const Spec& spec) {
    return {std::string(spec.name), std::string(spec.description), spec.isSignal};
}

template <class Spec> std::vector<ObjectInfo::Phrase> phrasesOf(const std::vector<Spec>& specs) {
    std::vector<ObjectInfo::Phrase> phrases;
    for (const Spec& spec : specs)
        phrases.push_back({std::string(spec.usage), std::string(spec.description)});
    return phrases;
}

ObjectInfo::Port withMethods(const InletSpec& inlet) {
    auto port = portOf<ObjectInfo::Port>(inlet);
    port.methods = phrasesOf(inlet.methods);
    return port;
}

} // namespace

ObjectInfo describeClass(const Class& declaration) {
    ObjectInfo info{std::string(declaration.name),    std::string(declaration.description),
                    std::string(declaration.family),  {declaration.aliases.begin(), declaration.aliases.end()},
                    std::string(declaration.boxType), declaration.isHidden,
                    phrasesOf(declaration.flags)};
    for (const ArgumentSpec& argument : declaration.arguments)
        info.arguments.push_back(
            {std::string(argument.name), std::string(argument.description), argument.type == Arg::Rest});
    for (const InletSpec& inlet : declaration.inlets)
        info.inlets.push_back(withMethods(inlet));
    for (const OutletSpec& outlet : declaration.outlets)
        info.outlets.push_back(portOf<ObjectInfo::Port>(outlet));
    info.methodsByName = phrasesOf(declaration.byName.methods);
    // The list of compiled objects is locked while another thread loads one.
    if (builtinObjects().find(declaration.name) != &declaration)
        info.plugInFile = compiledObjectFileOf(declaration).string();
    return info;
}

ObjectInfo describeAsMade(const Object& object) {
    ObjectInfo info = describeClass(object.declaration());
    info.inlets.clear();
    info.outlets.clear();
    for (const InletSpec* inlet : object.inlets())
        info.inlets.push_back(withMethods(*inlet));
    for (const Outlet& outlet : object.outlets())
        info.outlets.push_back(portOf<ObjectInfo::Port>(outlet.spec()));
    return info;
}

BoxInfo BoxDescriber::describe(const Object& object) {
    BoxInfo info;
    for (const InletSpec* inlet : object.inlets())
        info.inlets.push_back(portOf<PortInfo>(*inlet));
    for (const Outlet& outlet : object.outlets())
        info.outlets.push_back(portOf<PortInfo>(outlet.spec()));
    std::span<const int> widths = object.engine().service<CordWidths>().of(object);
    for (PortInfo& outlet : info.outlets) {
        if (outlet.isSignal && !widths.empty()) {
            outlet.channels = widths.front();
            widths = widths.subspan(1);
        }
    }
    info.fault = faultOf(object);
    auto& described = classes_[&object.declaration()];
    if (!described)
        described = std::make_shared<const ObjectInfo>(describeClass(object.declaration()));
    info.declaration = described;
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

} // namespace cordage
