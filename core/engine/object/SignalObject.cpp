#include "core/engine/object/SignalObject.h"

#include "core/engine/Engine.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/object/BlockObject.h"
#include "core/engine/object/UnusedChannels.h"
#include "core/engine/signal/SignalEngine.h"

#include <algorithm>

namespace cordage {

const dsp::Signal& Wiring::input(std::size_t inlet) {
    if (inputs_[inlet].empty())
        inputs_[inlet] = {graph_.addNumber(object_.steadyInput(inlet), static_cast<const Object*>(&object_))};
    return inputs_[inlet];
}

int Wiring::channels() const {
    std::size_t most = 1;
    for (const dsp::Signal& signal : inputs_)
        most = std::max(most, signal.size());
    return static_cast<int>(most);
}

dsp::NodeState& SignalObject::steadyInput(std::size_t inlet) {
    if (inlet >= steadyInputs_.size())
        steadyInputs_.resize(inlet + 1);
    if (!steadyInputs_[inlet])
        steadyInputs_[inlet] = std::make_unique<dsp::NodeState>(1);
    return *steadyInputs_[inlet];
}

void SignalObject::setSteadyInput(std::size_t inlet, double value) {
    steadyInput(inlet).set(0, static_cast<float>(value));
}

dsp::Format SignalObject::format() const {
    return canvas().format();
}

void SignalObject::rewire() {
    engine().signals().invalidate(*this);
}

void SignalObject::nowUses(const Name& name, dsp::Access access) {
    engine().signals().rebind(*this, {&name, access});
}

void BlockObject::connect(Wiring& wiring) {
    BlockPlan plan{wiring.graph().format, engine().signals().builds(), wiring.channels(), wiring.channels()};
    prepare(plan);
    wireProcessor(wiring, *this, *this, std::move(plan));
}

void wireProcessor(Wiring& wiring, const Object& box, dsp::Processor& processor, BlockPlan plan) {
    std::vector<dsp::Wire> inputs;
    for (std::size_t inlet = 0; inlet < wiring.inputCount(); ++inlet) {
        const dsp::Signal& signal = wiring.input(inlet);
        warnOfUnusedChannels(box, inlet, signal.size(), static_cast<std::size_t>(plan.inputChannels));
        for (int channel = 0; channel < plan.inputChannels; ++channel)
            inputs.push_back(signal[static_cast<std::size_t>(channel) % signal.size()]);
    }
    box.engine().signals().addRoutes(box, plan.uses);
    const int node = wiring.graph().add({.kind = dsp::Node::Kind::Processor,
                                         .inputs = std::move(inputs),
                                         .outputs = static_cast<int>(wiring.outputCount()) * plan.outputChannels,
                                         .owner = &box,
                                         .processor = &processor,
                                         .inputChannels = plan.inputChannels,
                                         .outputChannels = plan.outputChannels,
                                         .uses = std::move(plan.uses),
                                         .isCell = plan.isCell});
    int next = 0;
    for (std::size_t index = 0; index < wiring.outputCount(); ++index) {
        dsp::Signal signal;
        for (int channel = 0; channel < plan.outputChannels; ++channel)
            signal.push_back({node, next++});
        wiring.output(index, std::move(signal));
    }
}

} // namespace cordage
