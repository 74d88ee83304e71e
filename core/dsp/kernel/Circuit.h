#pragma once

#include "core/dsp/Graph.h"

#include <cstdint>
#include <functional>
#include <string>
#include <unordered_map>

namespace cordage::dsp {

/// Several nodes wired together, seen as one kernel. Its slots are those of its parts, end to end, then its cells.
struct Circuit {
    /// An output of an earlier part, one of the circuit's inputs, or nothing.
    struct Source {
        static constexpr int none = -1;
        static constexpr int input = -2;
        int part = none;
        int index = 0;
    };
    struct Part {
        enum class Kind { Kernel, Sum, ReadCell, WriteCell };
        Kind kind = Kind::Kernel;
        Kernel kernel{};
        /// The slots before the kernel's own, which stand in for inputs that have no source.
        int inputSlots = 0;
        int cell = 0;
        std::vector<Source> sources{};
    };

    std::vector<Part> parts;
    int inputs = 0;
    int cells = 0;
    std::vector<Source> outputs;

    /// It refers to this circuit, which must stay where it is.
    Kernel kernel() const;
    /// Traces the parts, calling `afterPart` as each is finished.
    void trace(Trace& trace, const std::function<void()>& afterPart) const;
};

/// Keeps one copy of each circuit, so that equal circuits can be told by their address.
class CircuitTable {
public:
    const Circuit& intern(const Circuit& circuit);

private:
    std::unordered_map<std::string, Circuit> circuits_;
    std::string key_;
};

/// Some nodes of a graph as a circuit, which has no outputs yet.
struct Extract {
    /// The nodes must be in ascending order, and be kernels, sums or cells.
    Extract(const Graph& graph, std::span<const int> nodes);

    Circuit circuit;
    std::vector<Wire> inputs;
    /// One for each of the circuit's cells.
    std::vector<Processor*> cells;
};

} // namespace cordage::dsp
