#pragma once

#include "core/dsp/kernel/Circuit.h"
#include "core/dsp/kernel/Routine.h"
#include "core/dsp/plan/Ordering.h"

namespace cordage::dsp {

/// One cluster of a bank: a voice.
struct Member {
    std::vector<int> nodes;
    /// A signal for each of the routine's inputs and outputs. An output that is not wanted by itself is -1.
    std::vector<int> inputs;
    std::vector<int> outputs;
    const Circuit* circuit = nullptr;
    /// It may have other constants than the job's routine, and is otherwise the same.
    std::shared_ptr<Routine> routine{};
};

/// What will be one step of the program: a node that stands alone, or some voices of one routine.
struct Job {
    int node = -1;

    std::shared_ptr<Routine> routine{};
    Shape shape = Shape::Time;
    std::vector<Member> members{};
    /// An output that is added up across the members, and the signal that takes the total.
    struct Mix {
        int output;
        int signal;
    };
    std::vector<Mix> mixes{};

    /// Signals. For a lone node they are its inputs and outputs, in order.
    std::vector<int> reads{};
    std::vector<int> writes{};

    bool isInLanes() const { return shape == Shape::Lanes || shape == Shape::WideLanes; }
};

struct Jobs {
    /// In an order in which they can run.
    std::vector<Job> list;
    /// What shared resources demand of that order, between jobs.
    std::vector<Dependency> sharing;
    int signals = 0;
    /// The signals at the graph's border.
    std::vector<int> inputs;
    std::vector<int> outputs;
};

/// Keeps routines from one program to the next, so that an edit does not cost the untouched ones their machine code.
class RoutineCache {
public:
    std::shared_ptr<Routine> get(const Circuit& circuit, const Format& format);
    /// Call before each program. Drops what no program uses.
    void beginProgram();

private:
    std::unordered_map<std::string, std::shared_ptr<Routine>> byKey_;
    /// Spares the voices of one program from being traced over and over.
    std::unordered_map<std::string, std::shared_ptr<Routine>> byCircuit_;
};

/// Fuses kernels into clusters, and gathers equal clusters into banks.
Jobs planJobs(const Graph& graph, CircuitTable& circuits, RoutineCache& routines, bool useBanks);

} // namespace cordage::dsp
