#pragma once

#include "core/dsp/Graph.h"
#include "core/dsp/plan/Ordering.h"

namespace cordage::dsp {

/// Numbers the outputs of all nodes consecutively.
class SignalNumbers {
public:
    explicit SignalNumbers(const Graph& graph) {
        first_.reserve(graph.nodes.size());
        for (const Node& node : graph.nodes) {
            first_.push_back(count_);
            count_ += node.outputs;
        }
    }

    int operator()(Wire wire) const { return first_[at(wire.node)] + wire.output; }
    int count() const { return count_; }
    /// A signal that no node has.
    int addExtra() { return count_++; }

private:
    std::vector<int> first_;
    int count_ = 0;
};

/// A graph cut into clusters of kernels, each to be fused into one loop.
///
/// On each level, the nodes that stand alone run first, in their order, and then the clusters, in any order.
struct Clusters {
    explicit Clusters(const Graph& graph);

    std::vector<int> level;
    /// For each node, the first node of its cluster; -1 for one that stands alone.
    std::vector<int> leader;
    /// What shared resources demand, sorted by `to`.
    std::vector<Dependency> sharing;
};

} // namespace cordage::dsp
