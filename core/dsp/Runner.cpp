#include "core/dsp/Runner.h"

#include "core/dsp/jit/Jit.h"
#include "core/dsp/plan/Simplify.h"
#include "core/dsp/run/Blueprint.h"
#include "core/dsp/run/Denormals.h"
#include "core/dsp/run/Program.h"

#include <algorithm>
#include <unordered_set>

namespace cordage::dsp {

namespace {

/// Loading LLVM takes time and memory, so a patch must first have used about this many cycles without it.
constexpr double cyclesBeforeJit = 2e7;

/// The routines that could use machine code, the dearest first.
std::vector<jit::Request> requestsFor(const Compilation& compilation) {
    std::vector<jit::Request> requests;
    for (const auto& [work, cycles] : compilation.workload)
        if (jit::Request request{work.first, work.second, &simd::operations()}; jit::Jit::isWorthwhile(request))
            requests.push_back(std::move(request));
    std::ranges::sort(requests, std::greater(), [&](const jit::Request& request) {
        return compilation.workload.at({request.routine, request.shape});
    });
    return requests;
}

} // namespace

struct Runner::State {
    Options options;
    bool profiling = false;
    std::unique_ptr<jit::Jit> jit;
    /// The same requests twice: to look for at once, and to compile when the patch has proved to be worth it.
    jit::Batch toFind;
    jit::Batch toCompile;
    double cyclesUsed = 0;
    double cyclesInBlock = 0;
    RoutineCache routines;
    WorkerPool workers;
    AlignedSamples memory;
    std::unique_ptr<Program> program;
    std::unordered_set<Resource> written;
    std::vector<std::pair<std::shared_ptr<Routine>, Shape>> routinesInUse;
    Statistics statistics;

    void askForMachineCode(const Compilation& compilation) {
        toCompile = {options.jit == Options::Jit::Off ? std::vector<jit::Request>() : requestsFor(compilation)};
        toFind = {options.jit == Options::Jit::Background ? toCompile.requests : std::vector<jit::Request>(), false};
        if (!toCompile.requests.empty() && !jit)
            jit = std::make_unique<jit::Jit>();
        if (!toCompile.requests.empty() && options.jit == Options::Jit::Wait)
            jit->finish(toCompile);
    }
};

Runner::Runner(const Options& options) : state_(std::make_unique<State>()) {
    setOptions(options);
}

Runner::~Runner() = default;

void Runner::setOptions(const Options& options) {
    constexpr int mostAutomaticThreads = 8;
    state_->options = options;
    if (options.threads < 1)
        state_->options.threads =
            std::clamp(static_cast<int>(std::thread::hardware_concurrency()), 1, mostAutomaticThreads);
}

void Runner::load(Graph graph) {
    Compilation compilation{state_->options, state_->routines};
    prune(graph);
    dissolveRegions(graph, compilation.circuits);
    const Blueprint blueprint(graph, compilation);
    state_->memory = AlignedSamples(blueprint.memory());
    state_->program = std::make_unique<Program>(blueprint, state_->memory.data(), state_->workers, state_->profiling);
    state_->cyclesInBlock = blueprint.cost;
    state_->routinesInUse.clear();
    for (const auto& [work, cycles] : compilation.workload)
        state_->routinesInUse.push_back(work);
    state_->statistics = compilation.statistics;
    state_->statistics.routines = static_cast<int>(state_->routinesInUse.size());
    state_->routines.finishProgram();
    state_->askForMachineCode(compilation);

    state_->written.clear();
    for (const Node& node : graph.nodes)
        for (const Use& use : node.uses)
            if (use.access == Access::Write)
                state_->written.insert(use.resource);
}

void Runner::run() {
    if (!state_->toFind.requests.empty())
        state_->jit->offer(state_->toFind);
    else if (!state_->toCompile.requests.empty() && (state_->cyclesUsed += state_->cyclesInBlock) > cyclesBeforeJit)
        state_->jit->offer(state_->toCompile);
    const DenormalsFlushed denormalsFlushed;
    state_->program->run();
}

Statistics Runner::statistics() const {
    Statistics statistics = state_->statistics;
    for (const auto& [routine, shape] : state_->routinesInUse)
        statistics.compiled += routine->machineCode[static_cast<std::size_t>(shape)] != nullptr ? 1 : 0;
    return statistics;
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
