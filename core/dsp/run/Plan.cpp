#include "core/dsp/run/Plan.h"

#include "core/dsp/Reblocker.h"
#include "core/dsp/run/KernelSteps.h"

#include <algorithm>

namespace cordage::dsp {
namespace {

float costOf(const Job& job, int frames) {
    if (!job.routine) // nothing is known of a processor but how many samples it touches
        return 20 + 0.25F * static_cast<float>(at(frames) * (job.reads.size() + job.writes.size()));
    if (!job.isInLanes())
        return job.routine->costAlongTime(frames);
    const std::size_t groups = simd::wholeGroups(job.members.size()) / simd::groupSize;
    return job.routine->costInLanes(frames) * static_cast<float>(groups);
}

} // namespace

Plan::Plan(const Graph& source, Compilation& compilation, int threads, float runsPerTick)
    : graph(source), jobs(planJobs(graph, compilation.circuits, compilation.routines, compilation.options.banks)),
      regions(jobs.list.size()), bufferLength(bufferLengthFor(graph.format.blockSize)),
      schedule(graph, jobs, surveyJobs(compilation, runsPerTick),
               {.threads = threads, .alwaysSplit = compilation.options.alwaysSplit}) {
    for (const Schedule::Wave& wave : schedule.waves)
        strands = std::max(strands, wave.size());
    Statistics& statistics = compilation.statistics;
    statistics.steps += static_cast<int>(jobs.list.size());
    statistics.buffers += schedule.buffers;
    statistics.threads = std::max(statistics.threads, static_cast<int>(strands));
}

/// Plans the regions and sizes the scratch memory. Returns each job's cost.
std::vector<float> Plan::surveyJobs(Compilation& compilation, float runsPerTick) {
    std::vector<float> costs;
    for (const Job& job : jobs.list) {
        float cycles = costOf(job, graph.format.blockSize);
        if (job.routine) {
            compilation.workload[{job.routine, job.shape}] += cycles * runsPerTick;
            compilation.statistics.bankedVoices += job.members.size() > 1 ? static_cast<int>(job.members.size()) : 0;
            scratch = std::max(scratch, kernelScratch(job, graph.format.blockSize));
        } else if (const auto& region = graph.nodes[at(job.node)].region) {
            const auto runs = static_cast<float>(region->reblocker->runsPerBlock());
            std::unique_ptr<Plan>& inner = regions[costs.size()];
            inner = std::make_unique<Plan>(region->graph, compilation, 1, runsPerTick * runs);
            cycles += inner->cost * runs;
            scratch = std::max(scratch, inner->memory());
        }
        costs.push_back(cycles);
        cost += cycles;
    }
    return costs;
}

} // namespace cordage::dsp
