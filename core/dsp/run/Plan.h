#pragma once

#include "core/dsp/Statistics.h"
#include "core/dsp/plan/Schedule.h"

#include <map>

namespace cordage::dsp {

/// What the plans of one graph and all its regions share.
struct Compilation {
    const Options& options;
    RoutineCache& routines;
    CircuitTable circuits{};
    Statistics statistics{};
    /// The estimated cycles that each routine takes in a tick.
    std::map<std::pair<std::shared_ptr<Routine>, Shape>, float> workload{};
};

/// All that is decided about a program before it is given memory.
struct Plan {
    /// For the outermost graph, which alone may use threads.
    Plan(const Graph& source, Compilation& compilation) : Plan(source, compilation, compilation.options.threads, 1) {}
    Plan(const Graph& source, Compilation& compilation, int threads, float runsPerTick);

    /// In samples: the buffers, and after them the scratch memory of each strand. Nothing in it lasts from one run to
    /// the next, so a region borrows the scratch memory of the strand that runs it, which is then already in the cache.
    std::size_t memory() const { return bufferMemory() + strands * scratch; }
    std::size_t bufferMemory() const { return at(schedule.buffers) * bufferLength; }

    const Graph& graph;
    Jobs jobs;
    /// For each job that is a region.
    std::vector<std::unique_ptr<Plan>> regions;
    /// Estimated cycles for one run.
    float cost = 0;
    std::size_t scratch = 0;
    std::size_t bufferLength;
    Schedule schedule;
    std::size_t strands = 1;

private:
    std::vector<float> surveyJobs(Compilation& compilation, float runsPerTick);
};

} // namespace cordage::dsp
