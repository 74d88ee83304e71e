#include "core/dsp/Runner.h"

#include "core/dsp/Reblocker.h"
#include "core/dsp/jit/Jit.h"
#include "core/dsp/plan/Simplify.h"
#include "core/dsp/run/Denormals.h"
#include "core/dsp/run/Plan.h"
#include "core/dsp/run/Program.h"

#include <algorithm>
#include <utility>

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

/// Asks the processors what the compiler may not, and lists the regions.
void survey(Graph& graph, std::vector<Reblocker*>& reblockers) {
    for (Node& node : graph.nodes) {
        node.isCell = node.isCell && graph.format.blockSize == 1 && node.processor->cell() != nullptr;
        if (node.region) {
            reblockers.push_back(node.region->reblocker);
            survey(node.region->graph, reblockers);
        }
    }
}

} // namespace

struct Runner::Build {
    Options options;
    /// Empty once it has been compiled.
    Graph graph;
    std::vector<Reblocker*> reblockers{};

    AlignedSamples memory{};
    std::unique_ptr<Program> program{};
    Program::Index index{};
    std::vector<std::pair<std::shared_ptr<Routine>, Shape>> routines{};
    Statistics statistics{};
    double cyclesInBlock = 0;
    std::vector<jit::Request> requests{};
    /// The same requests twice: to look for at once, and to compile when the patch has proved to be worth it.
    jit::Batch toFind{};
    jit::Batch toCompile{};
};

struct Runner::State {
    Options options;
    bool profiling = false;
    std::unique_ptr<jit::Jit> jit;
    double cyclesUsed = 0;
    /// It belongs to whichever thread is compiling.
    RoutineCache routines;
    WorkerPool workers;
    std::shared_ptr<Build> running = std::make_shared<Build>();
    std::vector<Build*> segments;

    void install(Build& build) {
        if (!build.requests.empty() && !jit)
            jit = std::make_unique<jit::Jit>();
        if (!build.requests.empty() && build.options.jit == Options::Jit::Wait)
            jit->finish(build.toCompile);
        for (Reblocker* reblocker : build.reblockers)
            reblocker->attach(nullptr);
        build.program->install();
    }

    /// A batch takes the place of the one before, so it has to ask for all that is still missing.
    void askForMissingCode() {
        std::vector<jit::Request> missing;
        forEachRunning([&](const Build& build) {
            std::ranges::copy_if(build.requests, std::back_inserter(missing), jit::Jit::isWorthwhile);
        });
        running->toFind = {missing, false};
        running->toCompile = {std::move(missing)};
    }

    template <class Visit> void forEachRunning(Visit visit) const {
        visit(*running);
        for (Build* segment : segments)
            visit(*segment);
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

std::shared_ptr<Runner::Build> Runner::draft(Graph graph, Role role) const {
    auto build = std::make_shared<Build>(Build{state_->options, std::move(graph)});
    if (role == Role::Segment)
        build->options.threads = 1;
    survey(build->graph, build->reblockers);
    return build;
}

void Runner::compile(Build& build) {
    state_->routines.beginProgram();
    Graph graph = std::move(build.graph);
    Compilation compilation{build.options, state_->routines};
    prune(graph);
    dissolveRegions(graph, compilation.circuits);
    const Plan plan(graph, compilation);
    build.memory = AlignedSamples(plan.memory());
    build.program = std::make_unique<Program>(plan, build.memory.data(), state_->workers, state_->profiling);
    build.program->addTo(build.index);
    build.cyclesInBlock = plan.cost;
    for (const auto& [work, cycles] : compilation.workload)
        build.routines.push_back(work);
    build.statistics = compilation.statistics;
    build.statistics.routines = static_cast<int>(build.routines.size());
    if (build.options.jit != Options::Jit::Off)
        build.requests = requestsFor(compilation);
    build.toCompile = {build.requests};
    if (build.options.jit == Options::Jit::Background)
        build.toFind = {build.requests, false};
}

std::shared_ptr<Runner::Build> Runner::swap(std::shared_ptr<Build> build) {
    state_->workers.reserve(static_cast<std::size_t>(build->statistics.threads));
    state_->install(*build);
    state_->segments.clear();
    return std::exchange(state_->running, std::move(build));
}

void Runner::addSegment(Build& segment) {
    state_->install(segment);
    state_->segments.push_back(&segment);
    state_->running->cyclesInBlock += segment.cyclesInBlock;
    if (!segment.toFind.requests.empty())
        state_->askForMissingCode();
}

void Runner::removeSegment(const Build& segment) {
    state_->running->cyclesInBlock -= segment.cyclesInBlock;
    std::erase(state_->segments, &segment);
}

void Runner::load(Graph graph) {
    std::shared_ptr<Build> build = draft(std::move(graph));
    compile(*build);
    swap(std::move(build));
}

void Runner::run() {
    Build& build = *state_->running;
    if (!build.toFind.requests.empty())
        state_->jit->offer(build.toFind);
    else if (!build.toCompile.requests.empty() && (state_->cyclesUsed += build.cyclesInBlock) > cyclesBeforeJit)
        state_->jit->offer(build.toCompile);
    const DenormalsFlushed denormalsFlushed;
    build.program->run();
}

void Runner::runSegment(Build& segment) {
    const DenormalsFlushed denormalsFlushed;
    segment.program->run();
}

void Runner::withdraw(const void* processorOrOwner) {
    state_->forEachRunning([&](const Build& build) {
        const auto [first, end] = build.index.equal_range(processorOrOwner);
        std::for_each(first, end, [](const auto& entry) { entry.second.withdraw(); });
    });
}

void Runner::withdrawIfUnlike(const Node& node, const Format& format) {
    state_->forEachRunning([&](const Build& build) {
        const auto [first, end] = build.index.equal_range(Layout::subjectOf(node));
        std::for_each(first, end, [&](const auto& entry) {
            if (*entry.second.layout != Layout(node, format))
                entry.second.withdraw();
        });
    });
}

Statistics Runner::statistics() const {
    Statistics total{.threads = state_->running->statistics.threads,
                     .segments = static_cast<int>(state_->segments.size())};
    state_->forEachRunning([&](const Build& build) {
        total.steps += build.statistics.steps;
        total.bankedVoices += build.statistics.bankedVoices;
        total.routines += build.statistics.routines;
        total.buffers += build.statistics.buffers;
        for (const auto& [routine, shape] : build.routines)
            total.compiled += routine->machineCode[static_cast<std::size_t>(shape)] != nullptr ? 1 : 0;
    });
    return total;
}

void Runner::setProfiling(bool on) {
    state_->profiling = on;
}

Costs Runner::takeCosts() {
    Costs costs;
    state_->forEachRunning([&](const Build& build) {
        if (build.program)
            build.program->charge(costs);
    });
    return costs;
}

} // namespace cordage::dsp
