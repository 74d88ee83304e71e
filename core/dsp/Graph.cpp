#include "core/dsp/Graph.h"

#include "core/dsp/NodeState.h"

namespace cordage::dsp {
namespace {

constexpr Kernel number{.outputs = 1, .slots = 1, .define = [](Trace& trace) { trace.output(0, trace.parameter(0)); }};
constexpr Kernel silence{.outputs = 1, .define = [](Trace& trace) { trace.output(0, 0); }};

} // namespace

int Graph::add(Node node) {
    nodes.push_back(std::move(node));
    return static_cast<int>(nodes.size()) - 1;
}

int Graph::addKernel(const Kernel& kernel, NodeState& state, std::vector<Wire> wires, Owner owner) {
    return add({.inputs = std::move(wires),
                .outputs = kernel.outputs,
                .owner = owner,
                .kernel = kernel,
                .states = {&state},
                .slots = state.size()});
}

Wire Graph::addNumber(NodeState& state, Owner owner) {
    return {addKernel(number, state, {}, owner)};
}

Wire Graph::addSilence() {
    return {add({.outputs = 1, .kernel = silence})};
}

Wire Graph::addInput() {
    return inputs.emplace_back(Wire{add({.kind = Node::Kind::Input, .outputs = 1})});
}

Wire Graph::addSum(std::vector<Wire> terms, Owner owner) {
    if (terms.size() < 2)
        return terms.empty() ? addSilence() : terms[0];
    return {add({.kind = Node::Kind::Sum, .inputs = std::move(terms), .outputs = 1, .owner = owner})};
}

} // namespace cordage::dsp
