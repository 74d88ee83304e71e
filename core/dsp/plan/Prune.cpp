#include "core/dsp/plan/Ordering.h"
#include "core/dsp/plan/Simplify.h"

#include <algorithm>

namespace cordage::dsp {
namespace {

bool hasSideEffect(const Node& node) {
    if (node.kind == Node::Kind::Region)
        return std::ranges::any_of(node.region->graph.nodes, hasSideEffect);
    return (node.kind == Node::Kind::Processor && node.outputs == 0) ||
           std::ranges::any_of(node.uses, [](const Use& use) { return use.access == Access::Write; });
}

} // namespace

void prune(Graph& graph) {
    std::vector<bool> live(graph.nodes.size());
    for (const std::vector<Wire>* border : {&graph.inputs, &graph.outputs})
        for (const Wire wire : *border)
            live[at(wire.node)] = true;
    for (std::size_t index = graph.nodes.size(); index-- > 0;) {
        Node& node = graph.nodes[index];
        if (node.kind == Node::Kind::Region) {
            prune(node.region->graph);
            for (const Node& inner : node.region->graph.nodes)
                node.uses.insert(node.uses.end(), inner.uses.begin(), inner.uses.end());
        }
        if (!live[index] && !hasSideEffect(node))
            continue;
        live[index] = true;
        for (const Wire wire : node.inputs)
            if (wire.connected())
                live[at(wire.node)] = true;
    }

    std::vector<int> moved(graph.nodes.size());
    const auto follow = [&moved](std::vector<Wire>& wires) {
        for (Wire& wire : wires)
            if (wire.connected())
                wire.node = moved[at(wire.node)];
    };
    std::size_t kept = 0;
    for (std::size_t index = 0; index < graph.nodes.size(); ++index) {
        if (!live[index])
            continue;
        follow(graph.nodes[index].inputs);
        if (kept != index)
            graph.nodes[kept] = std::move(graph.nodes[index]);
        moved[index] = static_cast<int>(kept++);
    }
    graph.nodes.resize(kept);
    follow(graph.inputs);
    follow(graph.outputs);
}

} // namespace cordage::dsp
