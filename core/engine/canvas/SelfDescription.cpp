#include "core/engine/canvas/SelfDescription.h"

namespace cordage {

SelfDescription::SelfDescription(std::string_view name, const Patch& patch)
    : info_(describeAbstraction(name, patch)),
      declaration_{.name = info_.name, .description = info_.description, .family = info_.family, .isAddition = true} {
    for (const ObjectInfo::Argument& argument : info_.arguments)
        declaration_.arguments.push_back({argument.name, Arg::Any, argument.description});
    for (const ObjectInfo::Port& port : info_.outlets)
        declaration_.outlets.push_back({port.name, port.description, port.isSignal});
    for (const ObjectInfo::Port& port : info_.inlets) {
        InletSpec inlet{port.name, port.description, port.isSignal};
        for (const ObjectInfo::Phrase& method : port.methods)
            inlet.methods.push_back({Symbol(method.firstWord()), method.usage, method.description});
        declaration_.inlets.push_back(std::move(inlet));
    }
}

} // namespace cordage
