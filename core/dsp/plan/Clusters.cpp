#include "core/dsp/plan/Clusters.h"

#include <algorithm>
#include <map>
#include <unordered_map>

namespace cordage::dsp {
namespace {

/// A signal that feeds this many separate chains, or a sum that collects as many, is a hub. The graph is cut there,
/// because the chains are probably voices, which go faster side by side than fused into one loop.
constexpr std::size_t hubBranches = 4;

bool isFusible(const Node& node) {
    return node.kind == Node::Kind::Kernel || node.kind == Node::Kind::Sum;
}

/// Readers wait for the last writer, and a writer for all who came since.
std::vector<Dependency> orderOfSharing(const Graph& graph) {
    struct Users {
        int writer = -1;
        std::vector<int> readers;
    };
    std::unordered_map<Resource, Users> resources;
    std::vector<Dependency> sharing;
    for (int node = 0; at(node) < graph.nodes.size(); ++node) {
        const auto follow = [&](int earlier) {
            if (earlier >= 0 && earlier != node)
                sharing.push_back({earlier, node});
        };
        for (const Use& use : graph.nodes[at(node)].uses) {
            Users& users = resources[use.resource];
            follow(users.writer);
            if (use.access == Access::Read) {
                users.readers.push_back(node);
            } else {
                std::ranges::for_each(users.readers, follow);
                users = {node, {}};
            }
        }
    }
    return sharing;
}

class HubFinder {
public:
    HubFinder(const Graph& graph, const SignalNumbers& numberOf)
        : wideSignal(at(numberOf.count())), wideSum(graph.nodes.size()), graph_(graph), chains_(graph.nodes.size()) {
        std::vector<std::vector<int>> consumers(at(numberOf.count()));
        forEachFusibleWire([&](Wire wire, int node) { consumers[at(numberOf(wire))].push_back(node); });
        const auto isBigSum = [&](int node) {
            return graph.nodes[at(node)].kind == Node::Kind::Sum && graph.nodes[at(node)].inputs.size() >= hubBranches;
        };
        forEachFusibleWire([&](Wire wire, int node) {
            if (consumers[at(numberOf(wire))].size() < hubBranches && !isBigSum(node))
                chains_.join(wire.node, node);
        });

        for (std::size_t signal = 0; signal < consumers.size(); ++signal)
            if (consumers[signal].size() >= hubBranches)
                consider(consumers[signal], false, signal);
        for (int node = 0; at(node) < graph.nodes.size(); ++node) {
            if (!isBigSum(node))
                continue;
            std::vector<int> terms;
            for (const Wire wire : graph.nodes[at(node)].inputs)
                terms.push_back(wire.node);
            consider(terms, true, at(node));
        }
        for (const auto& [kind, alike] : candidates_) {
            // Many small hubs of one kind lie inside voices, and it is better to have those side by side.
            const std::size_t branches = std::get<std::size_t>(kind);
            if (alike.size() < 2 * branches)
                for (const std::size_t index : alike)
                    (std::get<bool>(kind) ? wideSum : wideSignal)[index] = true;
        }
    }

    std::vector<bool> wideSignal;
    std::vector<bool> wideSum;

private:
    template <class Visit> void forEachFusibleWire(Visit visit) const {
        for (int node = 0; at(node) < graph_.nodes.size(); ++node)
            if (isFusible(graph_.nodes[at(node)]))
                for (const Wire wire : graph_.nodes[at(node)].inputs)
                    if (wire.connected() && isFusible(graph_.nodes[at(wire.node)]))
                        visit(wire, node);
    }

    void consider(std::vector<int> neighbours, bool isSum, std::size_t index) {
        const auto kernel = reinterpret_cast<std::uintptr_t>(graph_.nodes[at(neighbours[0])].kernel.define);
        for (int& neighbour : neighbours)
            neighbour = chains_.find(neighbour);
        std::ranges::sort(neighbours);
        const std::size_t branches = neighbours.size() - std::ranges::unique(neighbours).size();
        if (branches >= hubBranches)
            candidates_[{isSum, branches, static_cast<std::intptr_t>(kernel)}].push_back(index);
    }

    const Graph& graph_;
    Groups chains_;
    std::map<std::tuple<bool, std::size_t, std::intptr_t>, std::vector<std::size_t>> candidates_;
};

} // namespace

Clusters::Clusters(const Graph& graph) : leader(graph.nodes.size(), -1), sharing(orderOfSharing(graph)) {
    const SignalNumbers numberOf(graph);
    const HubFinder hubs(graph, numberOf);
    const auto fuses = [&](int node) { return isFusible(graph.nodes[at(node)]) && !hubs.wideSum[at(node)]; };

    std::vector<Dependency> dependencies;
    auto shared = sharing.begin();
    for (int node = 0; at(node) < graph.nodes.size(); ++node) {
        for (const Wire wire : graph.nodes[at(node)].inputs)
            if (wire.connected())
                dependencies.push_back({wire.node, node, fuses(wire.node) && (!fuses(node) || hubs.wideSignal[at(numberOf(wire))])});
        for (; shared != sharing.end() && shared->to == node; ++shared)
            dependencies.push_back({shared->from, node, fuses(shared->from)});
    }
    level = assignLevels(graph.nodes.size(), dependencies);

    Groups groups(graph.nodes.size());
    for (const Dependency& each : dependencies)
        if (fuses(each.from) && level[at(each.from)] == level[at(each.to)])
            groups.join(each.from, each.to);
    for (int node = 0; at(node) < graph.nodes.size(); ++node)
        if (fuses(node))
            leader[at(node)] = groups.find(node);
}

} // namespace cordage::dsp
