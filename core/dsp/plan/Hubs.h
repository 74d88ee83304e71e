#pragma once

#include "core/dsp/plan/Clusters.h"

namespace cordage::dsp {

inline bool isFusible(const Node& node) {
    return node.kind == Node::Kind::Kernel || node.kind == Node::Kind::Sum;
}

/// The places where one signal feeds several separate chains of kernels, or where several are collected. The graph is
/// cut there, because the chains are probably voices, which go faster side by side than fused into one loop.
struct Hubs {
    Hubs(const Graph& graph, const SignalNumbers& numberOf);

    /// By signal: it ends its cluster.
    std::vector<bool> wideSignal;
    /// By node: it is a sum that stands alone.
    std::vector<bool> wideSum;
};

} // namespace cordage::dsp
