#include "core/dsp/Sharing.h"

namespace cordage::dsp {

Sharing::Sharing(const Graph& graph) {
    addNodesOf(graph);
}

void Sharing::addNodesOf(const Graph& graph) {
    for (const Node& node : graph.nodes) {
        for (const Use& use : node.uses)
            add(use.resource, Users::one(use.access));
        if (node.region)
            addNodesOf(node.region->graph);
    }
}

Users Sharing::of(Resource resource) const {
    const auto found = users_.find(resource);
    return found != users_.end() ? found->second : Users();
}

void Sharing::add(Resource resource, const Users& users) {
    Users& total = users_[resource];
    total = total + users;
    if (total.empty())
        users_.erase(resource);
}

void Sharing::add(const Sharing& other) {
    for (const auto& [resource, users] : other.users_)
        add(resource, users);
}

void Sharing::subtract(const Sharing& other) {
    for (const auto& [resource, users] : other.users_)
        add(resource, Users() - users);
}

} // namespace cordage::dsp
