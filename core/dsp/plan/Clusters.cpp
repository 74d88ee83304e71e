#include "core/dsp/plan/Clusters.h"

#include "core/dsp/plan/Hubs.h"

#include <algorithm>
#include <unordered_map>

namespace cordage::dsp {
namespace {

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

} // namespace

Clusters::Clusters(const Graph& graph) : leader(graph.nodes.size(), -1), sharing(orderOfSharing(graph)) {
    const SignalNumbers numberOf(graph);
    const Hubs hubs(graph, numberOf);
    const auto fuses = [&](int node) { return isFusible(graph.nodes[at(node)]) && !hubs.wideSum[at(node)]; };

    std::vector<Dependency> dependencies;
    auto shared = sharing.begin();
    for (int node = 0; at(node) < graph.nodes.size(); ++node) {
        for (const Wire wire : graph.nodes[at(node)].inputs)
            if (wire.connected())
                dependencies.push_back(
                    {wire.node, node, fuses(wire.node) && (!fuses(node) || hubs.wideSignal[at(numberOf(wire))])});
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
