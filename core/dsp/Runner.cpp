#include "core/dsp/Runner.h"

#include "core/dsp/plan/Simplify.h"
#include "core/dsp/run/Denormals.h"
#include "core/dsp/run/Program.h"

#include <algorithm>
#include <unordered_set>

namespace cordage::dsp {

struct Runner::State {
    Options options;
    bool profiling = false;
    RoutineCache routines;
    WorkerPool workers;
    std::unique_ptr<Program> program;
    std::unordered_set<Resource> written;
};

Runner::Runner(const Options& options) : state_(std::make_unique<State>()) {
    setOptions(options);
}

Runner::~Runner() = default;

void Runner::setOptions(const Options& options) {
    constexpr int mostAutomaticThreads = 8;
    state_->options = options;
    if (options.threads < 1)
        state_->options.threads = std::clamp(static_cast<int>(std::thread::hardware_concurrency()), 1, mostAutomaticThreads);
}

void Runner::load(Graph graph) {
    Compilation compilation{state_->options, state_->routines, state_->workers, state_->profiling};
    prune(graph);
    dissolveRegions(graph, compilation.circuits);
    state_->program = std::make_unique<Program>(graph, compilation);
    state_->routines.finishProgram();

    state_->written.clear();
    for (const Node& node : graph.nodes)
        for (const Use& use : node.uses)
            if (use.access == Access::Write)
                state_->written.insert(use.resource);
}

void Runner::run() {
    const DenormalsFlushed denormalsFlushed;
    state_->program->run();
}

bool Runner::writes(Resource resource) const {
    return state_->written.contains(resource);
}

void Runner::setProfiling(bool on) {
    state_->profiling = on;
}

Costs Runner::takeCosts() {
    Costs costs;
    if (state_->program)
        state_->program->charge(costs);
    return costs;
}

} // namespace cordage::dsp
