#pragma once

#include "core/dsp/Kernel.h"
#include "core/dsp/Processor.h"

#include <memory>
#include <vector>

namespace cordage::dsp {

class Reblocker;
class NodeState;
struct Region;

/// One channel of signal: an output of a node.
struct Wire {
    int node = -1;
    int output = 0;

    bool connected() const { return node >= 0; }
    bool operator==(const Wire&) const = default;
};

/// What a cord carries: a wire for each channel.
using Signal = std::vector<Wire>;

/// Whatever the graph's maker wants a node's time charged to.
using Owner = const void*;

struct Use {
    Resource resource = nullptr;
    Access access = Access::Read;
};

struct Node {
    enum class Kind { Kernel, Processor, Sum, Region, Input };

    Kind kind = Kind::Kernel;
    std::vector<Wire> inputs{};
    int outputs = 0;
    Owner owner = nullptr;

    Kernel kernel{};
    /// Laid end to end, their slots are one for each input, for when it has no wire, and then the kernel's own.
    std::vector<NodeState*> states{};
    /// How many slots that makes.
    int slots = 0;
    /// Samples outside the graph that the kernel keeps in its last slots during a block.
    std::vector<Processor*> cells{};

    Processor* processor = nullptr;
    int inputChannels = 1;
    int outputChannels = 1;
    std::vector<Use> uses{};
    /// In blocks of one sample, the processor does nothing but copy its cell to its output, or its input to its cell.
    bool isCell = false;

    std::shared_ptr<Region> region{};
};

/// Signal work in the order that Pd would do it, so a node's inputs always come from earlier nodes. The compiler keeps
/// that order only where a wire or a shared resource makes it audible.
struct Graph {
    Format format;
    std::vector<Node> nodes{};
    /// For a region: its Input nodes, and the wires that leave it.
    std::vector<Wire> inputs{};
    std::vector<Wire> outputs{};

    /// Returns the node's index.
    int add(Node node);
    /// Adds a kernel whose unconnected inputs come from the state's first slots.
    int addKernel(const Kernel& kernel, NodeState& state, std::vector<Wire> inputs, Owner owner);
    /// The steady signal held in the only slot of `state`.
    Wire addNumber(NodeState& state, Owner owner);
    Wire addSilence();
    Wire addInput();
    Wire addSum(std::vector<Wire> terms, Owner owner);
};

/// A graph that has a block size, rate or switch of its own.
struct Region {
    Graph graph;
    /// Holds the samples that are crossing the border, and so must outlast any one program.
    Reblocker* reblocker = nullptr;
};

} // namespace cordage::dsp
