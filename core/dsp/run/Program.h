#pragma once

#include "core/dsp/plan/Jobs.h"
#include "core/dsp/run/Step.h"
#include "core/dsp/run/WorkerPool.h"

#include <map>

namespace cordage::dsp {

/// What the programs for one graph and all its regions share while they are made.
struct Compilation {
    const Options& options;
    RoutineCache& routines;
    WorkerPool& workers;
    /// Outlives the programs, which look at it in each block.
    const bool& profiling;
    CircuitTable circuits{};
    Statistics statistics{};
    /// The estimated cycles that each routine takes in a tick.
    std::map<std::pair<std::shared_ptr<Routine>, Shape>, float> workload{};
};

/// A graph as a flat list of steps over reused buffers.
class Program {
public:
    /// `runsPerTick` is 0 for the outermost graph, which alone may use threads.
    Program(const Graph& graph, Compilation& compilation, float runsPerTick = 0);

    void run();

    float* input(std::size_t index) const { return inputs_[index]; }
    const float* output(std::size_t index) const { return outputs_[index]; }
    /// Estimated cycles for one run.
    float cost() const { return cost_; }

    /// Adds the time measured since the last call, and returns its total.
    double charge(Costs& costs);

private:
    void runTimed();

    int frames_;
    float cost_ = 0;
    AlignedSamples buffers_;
    std::vector<AlignedSamples> scratch_;
    std::vector<float*> inputs_;
    std::vector<const float*> outputs_;
    std::vector<std::unique_ptr<Step>> steps_;
    /// The same steps, for the waves to refer to.
    std::vector<Step*> order_;
    std::vector<std::vector<WorkerPool::Strand>> waves_;
    std::vector<double> seconds_;
    WorkerPool& workers_;
    const bool& profiling_;
};

} // namespace cordage::dsp
