#include "core/dsp/Reblocker.h"
#include "core/dsp/plan/Ordering.h"
#include "core/dsp/plan/Simplify.h"

#include <algorithm>
#include <map>
#include <utility>

namespace cordage::dsp {
namespace {

using UseCounts = std::unordered_map<Resource, int>;
/// For each node of an old graph, where its outputs are in the new one.
using Relocation = std::vector<Signal>;

UseCounts countUses(const Graph& graph) {
    UseCounts counts;
    for (const Node& node : graph.nodes)
        for (const Use& use : node.uses)
            ++counts[use.resource];
    return counts;
}

void relocate(std::vector<Wire>& wires, const Relocation& relocation) {
    for (Wire& wire : wires)
        if (wire.connected())
            wire = relocation[at(wire.node)][at(wire.output)];
}

Signal append(Graph& graph, Node node, const Relocation& relocation) {
    relocate(node.inputs, relocation);
    Signal outputs;
    outputs.reserve(at(node.outputs));
    for (int output = 0; output < node.outputs; ++output)
        outputs.push_back({static_cast<int>(graph.nodes.size()), output});
    graph.add(std::move(node));
    return outputs;
}

bool canDissolve(const Region& region, const UseCounts& everywhere) {
    if (!region.reblocker->isTransparent())
        return false;
    UseCounts inside = countUses(region.graph);
    return std::ranges::all_of(region.graph.nodes, [&](const Node& node) {
        if (node.kind != Node::Kind::Processor)
            return node.kind != Node::Kind::Region && node.cells.empty();
        // A cell can live in a register only if nothing outside looks at it during the block.
        return node.isCell && region.graph.format.blockSize == 1 && node.uses.size() == 1 &&
               inside[node.uses[0].resource] == everywhere.at(node.uses[0].resource);
    });
}

/// Moves the nodes of a region into the graph around it.
class Dissolver {
public:
    Dissolver(Node& border, Graph& outer, CircuitTable& circuits)
        : border_(border), inner_(border.region->graph), outer_(outer), circuits_(circuits),
          relocation_(inner_.nodes.size()), fedBack_(inner_.nodes.size()), feedsBack_(inner_.nodes.size()) {}

    Signal run() {
        for (std::size_t input = 0; input < inner_.inputs.size(); ++input)
            relocation_[at(inner_.inputs[input].node)] = {border_.inputs[input]};
        markLoops();
        const std::map<int, std::vector<int>> loops = groupLoops();
        appendPlainNodes(false);
        for (const auto& [first, nodes] : loops)
            appendLoop(nodes);
        appendPlainNodes(true);
        relocate(inner_.outputs, relocation_);
        return inner_.outputs;
    }

private:
    bool isCell(std::size_t node) const { return inner_.nodes[node].kind == Node::Kind::Processor; }
    bool inLoop(std::size_t node) const { return fedBack_[node] && feedsBack_[node]; }

    template <class Visit> void forEachSource(std::size_t node, Visit visit) const {
        for (const Wire wire : inner_.nodes[node].inputs)
            if (wire.connected())
                visit(at(wire.node));
    }

    void markLoops() {
        for (std::size_t node = 0; node < inner_.nodes.size(); ++node) {
            fedBack_[node] = feedsBack_[node] = isCell(node);
            forEachSource(node, [&](std::size_t source) { fedBack_[node] = fedBack_[node] || fedBack_[source]; });
        }
        for (std::size_t node = inner_.nodes.size(); node-- > 0;)
            if (feedsBack_[node])
                forEachSource(node, [&](std::size_t source) { feedsBack_[source] = true; });
    }

    /// Loops that share no wire and no cell are kept apart, so that they can be banked.
    std::map<int, std::vector<int>> groupLoops() const {
        Groups groups(inner_.nodes.size());
        std::unordered_map<Resource, int> firstUser;
        for (int node = 0; at(node) < inner_.nodes.size(); ++node) {
            if (isCell(at(node)))
                groups.join(node, firstUser.try_emplace(inner_.nodes[at(node)].uses[0].resource, node).first->second);
            forEachSource(at(node), [&](std::size_t source) {
                if (inLoop(at(node)) && inLoop(source))
                    groups.join(node, static_cast<int>(source));
            });
        }
        std::map<int, std::vector<int>> loops;
        for (int node = 0; at(node) < inner_.nodes.size(); ++node)
            if (inLoop(at(node)))
                loops[groups.find(node)].push_back(node);
        return loops;
    }

    void appendPlainNodes(bool afterLoops) {
        for (std::size_t node = 0; node < inner_.nodes.size(); ++node)
            if (inner_.nodes[node].kind != Node::Kind::Input && !inLoop(node) && fedBack_[node] == afterLoops)
                relocation_[node] = append(outer_, inner_.nodes[node], relocation_);
    }

    /// Every output of every part becomes an output of the loop; those that nothing reads cost nothing.
    void appendLoop(const std::vector<int>& nodes) {
        Extract extract(inner_, nodes);
        Node loop{.inputs = extract.inputs, .owner = border_.owner, .cells = extract.cells};
        for (int part = 0; at(part) < nodes.size(); ++part) {
            const Node& node = inner_.nodes[at(nodes[at(part)])];
            loop.states.insert(loop.states.end(), node.states.begin(), node.states.end());
            loop.slots += node.slots;
            loop.uses.insert(loop.uses.end(), node.uses.begin(), node.uses.end());
            for (int output = 0; output < node.outputs; ++output) {
                extract.circuit.outputs.push_back({part, output});
                relocation_[at(nodes[at(part)])].push_back({static_cast<int>(outer_.nodes.size()), loop.outputs++});
            }
        }
        loop.kernel = circuits_.intern(extract.circuit).kernel();
        append(outer_, std::move(loop), relocation_);
    }

    Node& border_;
    Graph& inner_;
    Graph& outer_;
    CircuitTable& circuits_;
    Relocation relocation_;
    /// Downstream of a cell, and upstream of one.
    std::vector<bool> fedBack_;
    std::vector<bool> feedsBack_;
};

void dissolveIn(Graph& graph, CircuitTable& circuits, const UseCounts& everywhere) {
    if (std::ranges::none_of(graph.nodes, [](const Node& node) { return node.kind == Node::Kind::Region; }))
        return;
    std::vector<Node> old = std::exchange(graph.nodes, {});
    Relocation relocation;
    relocation.reserve(old.size());
    for (Node& node : old) {
        if (node.region)
            dissolveIn(node.region->graph, circuits, everywhere);
        if (node.region && canDissolve(*node.region, everywhere)) {
            relocate(node.inputs, relocation);
            relocation.push_back(Dissolver(node, graph, circuits).run());
        } else {
            relocation.push_back(append(graph, std::move(node), relocation));
        }
    }
    relocate(graph.inputs, relocation);
    relocate(graph.outputs, relocation);
}

} // namespace

void dissolveRegions(Graph& graph, CircuitTable& circuits) {
    dissolveIn(graph, circuits, countUses(graph));
}

} // namespace cordage::dsp
