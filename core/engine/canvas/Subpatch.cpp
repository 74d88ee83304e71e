#include "core/engine/canvas/Subpatch.h"

#include "core/engine/canvas/Abstractions.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/object/Declare.h"
#include "core/message/Text.h"

namespace cordage {

Subpatch::Subpatch(const Setup& setup) : Container(setup, false) {
    const Symbol name =
        setup.has(0) ? Symbol(plainText(setup.arguments[0])) : Symbol(box().text == "graph" ? "graph" : "");
    addCanvas(std::make_unique<Canvas>(*this, box().patch ? box().patch : std::make_shared<const Patch>(), name));
    updatePorts();
}

Subpatch::Subpatch(const Setup& setup, const Abstraction& abstraction) : Container(setup, false) {
    addCanvas(std::make_unique<Canvas>(engine(), this, abstraction.patch, abstraction.file, setup.arguments));
    updatePorts();
}

Class Subpatch::declare() {
    const auto pass = [](Subpatch& self, Inlet inlet, const Message& message) { self.enter(0, inlet.index, message); };
    return Declare<Subpatch>("pd", "Holds a patch inside a box.")
        .alias("page")
        .boxType(box_type::subpatch)
        .argument("name", Arg::Rest, "Messages to `pd-NAME` reach the canvas inside.")
        .inlet("in", "Leads to an [inlet] inside.")
        .on("anything", "Comes out of that box.", pass)
        .signalInlet("signal in", "Leads to an [inlet~] inside.")
        .on("float", "Stands in for the signal while no cord brings one.", pass)
        .on("anything", "Comes out of the right outlet of [inlet~ fwd].", pass)
        .outlet("out", "What reaches an [outlet] inside.")
        .signalOutlet("signal out", "What reaches an [outlet~] inside.");
}

const Class& Subpatch::abstractionClass() {
    static const Class declared = [] {
        Class type = declare();
        type.name = "#abstraction";
        type.description = "A patch from another file, used as a box.";
        type.aliases.clear();
        type.boxType = {};
        type.arguments = {{"arguments", Arg::Rest, "They become `$1`, `$2` and so on inside."}};
        return type;
    }();
    return declared;
}

void Subpatch::connect(Wiring& wiring) {
    std::vector<dsp::Signal> inputs;
    for (std::size_t inlet = 0; inlet < wiring.inputCount(); ++inlet)
        inputs.push_back(wiring.cords(inlet));
    std::vector<dsp::Signal> outputs = connectCanvas(0, wiring.graph(), inputs);
    for (std::size_t index = 0; index < outputs.size(); ++index)
        wiring.output(index, std::move(outputs[index]));
}

void Subpatch::leave(std::size_t /*copy*/, std::size_t outletIndex, const Message& message) {
    outlet(outletIndex).send(message);
}

} // namespace cordage
