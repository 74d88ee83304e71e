#pragma once

#include "core/dsp/kernel/Circuit.h"

namespace cordage::dsp {

/// Removes the nodes that reach neither an output nor a side effect, and has each region list the resources that are
/// used inside it.
void prune(Graph& graph);

/// Dissolves each region whose small blocks make no difference to its kernels, so that they can be fused and banked
/// with the rest. A one-sample feedback loop through cells becomes a single kernel. The graph must have been pruned.
void dissolveRegions(Graph& graph, CircuitTable& circuits);

} // namespace cordage::dsp
