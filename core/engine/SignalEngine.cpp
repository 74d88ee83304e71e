#include "core/engine/SignalEngine.h"

#include "core/dsp/Runner.h"
#include "core/engine/BuildProblems.h"
#include "core/engine/Canvas.h"
#include "core/engine/CordFades.h"
#include "core/engine/CordWidths.h"
#include "core/engine/Interleaver.h"
#include "core/engine/Name.h"
#include "core/engine/OutputGuard.h"
#include "core/engine/SignalSorter.h"

#include <algorithm>
#include <utility>

namespace cordage {
namespace {

template <class Sample> std::span<Sample> channelOf(std::span<Sample> tick, int channel) {
    const auto first = static_cast<std::size_t>(channel) * dsp::tickSize;
    return channel >= 0 && first + dsp::tickSize <= tick.size() ? tick.subspan(first, dsp::tickSize)
                                                                : std::span<Sample>();
}

/// How the running program stands to the patches.
enum class Standing {
    Current,
    Lagging, ///< it plays on through the pauses of the work that has changed them
    Silent,  ///< it may not run, and those pauses are silent
    Stale,   ///< it has to be built again before the next block
};

/// Ends a build whose patches have changed during one of its pauses.
struct Superseded {};

} // namespace

struct SignalEngine::State {
    explicit State(Engine& owner) : engine(owner), options{.threads = owner.settings().threads}, runner(options) {}

    void beginBuild();
    dsp::Graph sort(std::span<const int> leftOut);
    void build();
    void checkUnchanged() const {
        if (changes != changesAtBuild || standing == Standing::Current)
            throw Superseded();
    }

    Engine& engine;
    dsp::Options options;
    CordFades fades;
    OutputGuard guard{engine};
    dsp::Runner runner;
    std::vector<Tap> taps;
    std::vector<int> patchesLeftOut;
    /// What boxes have begun to read since the build that is under way has asked them.
    std::vector<dsp::Resource> lateReads;
    std::span<const float> input;
    std::span<float> output;
    std::uint64_t blocks = 0;
    unsigned builds = 0;
    unsigned runningBuild = 0;
    unsigned changes = 0;
    unsigned changesAtBuild = 0;
    unsigned changesAtSort = 0;
    bool on = false;
    bool guardWantsBuild = false;
    Standing standing = Standing::Stale;
};

void SignalEngine::State::beginBuild() {
    ++builds;
    changesAtBuild = changes;
    lateReads.clear();
}

dsp::Graph SignalEngine::State::sort(std::span<const int> leftOut) {
    fades.sweep(engine.scheduler().now());
    auto& widths = engine.service<CordWidths>();
    widths.beginSort();
    dsp::Graph graph{{engine.settings().sampleRate}};
    const auto patches = engine.patches();
    for (auto patch = patches.rbegin(); patch != patches.rend(); ++patch)
        if (std::ranges::count(leftOut, (*patch)->scope().instanceNumber) == 0)
            addSignalWork(**patch, graph);
    widths.endSort();
    changesAtSort = changes;
    return graph;
}

void SignalEngine::State::build() {
    std::shared_ptr<dsp::Runner::Build> made = runner.draft(sort(patchesLeftOut));
    engine.interleaver().aside([&] { runner.compile(*made); });
    checkUnchanged();
    std::shared_ptr<dsp::Runner::Build> old = runner.swap(std::move(made));
    standing = Standing::Current;
    runningBuild = builds;
    engine.interleaver().release(std::move(old));
}

SignalEngine::SignalEngine(Engine& engine) : state_(std::make_unique<State>(engine)) {}
SignalEngine::~SignalEngine() = default;

bool SignalEngine::isOn() const {
    return state_->on;
}

void SignalEngine::setOn(bool on) {
    if (std::exchange(state_->on, on) == on)
        return;
    if (on && state_->standing == Standing::Stale && state_->engine.interleaver().mayPause())
        state_->standing = Standing::Silent;
    state_->engine.name(Symbol(on ? "pd-dsp-started" : "pd-dsp-stopped")).send({});
}

const dsp::Options& SignalEngine::options() const {
    return state_->options;
}

void SignalEngine::setOptions(const dsp::Options& options) {
    state_->options = options;
    state_->runner.setOptions(options);
    invalidate();
}

void SignalEngine::invalidate() {
    ++state_->changes;
    if (const Interleaver& interleaver = state_->engine.interleaver(); interleaver.isPaused())
        state_->standing = Standing::Stale;
    else if (state_->standing == Standing::Current)
        state_->standing = interleaver.mayPause() ? Standing::Lagging : Standing::Stale;
}

void SignalEngine::invalidate(const Object& box) {
    invalidate();
    if (state_->standing == Standing::Lagging)
        state_->runner.withdraw(&box);
}

void SignalEngine::setLeftOut(const Canvas& patch, bool isLeftOut) {
    std::erase(state_->patchesLeftOut, patch.scope().instanceNumber);
    if (isLeftOut)
        state_->patchesLeftOut.push_back(patch.scope().instanceNumber);
    invalidate();
}

void SignalEngine::beginWork() {
    if (std::exchange(state_->guardWantsBuild, false))
        invalidate();
}

void SignalEngine::update() {
    State& state = *state_;
    if (state.standing == Standing::Current)
        return;
    if (state.engine.interleaver().isPaused())
        state.engine.interleaver().awaitAside();
    state.beginBuild();
    const BuildProblems::Build problems(state.engine);
    try {
        state.build();
    } catch (const Superseded&) {
        return;
    } catch (const std::bad_alloc&) {
        state.engine.host().report({true, "there is not enough memory for the signal boxes, so they are silent"});
        state.runner.load(dsp::Graph{{state.engine.settings().sampleRate}});
        state.standing = Standing::Current;
        state.runningBuild = ++state.builds;
    }
    if (std::ranges::any_of(state.lateReads, [&](dsp::Resource read) { return state.runner.writes(read); }))
        invalidate();
}

void SignalEngine::measureCords() {
    State& state = *state_;
    if (state.on || state.changesAtSort == state.changes || state.engine.interleaver().isPaused())
        return;
    state.beginBuild();
    const BuildProblems::Silence silence(state.engine);
    try {
        state.sort({});
    } catch (const Superseded&) {
        return;
    } catch (const std::bad_alloc&) {
        state.changesAtSort = state.changes; // it is reported when DSP starts
    }
}

void SignalEngine::placed(dsp::Graph& graph, std::size_t firstNode) {
    if (state_->standing == Standing::Lagging)
        for (const dsp::Node& node : std::span(graph.nodes).subspan(firstNode))
            if (node.processor != nullptr || node.region)
                state_->runner.withdrawIfUnlike(node, graph.format);
    // Moving many nodes takes too long to be left to the next box that adds one.
    constexpr std::size_t many = 2048;
    if (const std::size_t count = graph.nodes.size(); count >= many && count + many / 4 > graph.nodes.capacity())
        prepareAside([&] { graph.nodes.reserve(4 * count); });
    state_->engine.interleaver().pause();
    state_->checkUnchanged();
}

void SignalEngine::prepareAside(const std::function<void()>& job) {
    state_->engine.interleaver().aside(job);
    state_->checkUnchanged();
}

unsigned SignalEngine::builds() const {
    return state_->builds;
}

const unsigned& SignalEngine::runningBuild() const {
    return state_->runningBuild;
}

std::uint64_t SignalEngine::blocks() const {
    return state_->blocks;
}

bool SignalEngine::isWritten(dsp::Resource resource) const {
    if (state_->standing != Standing::Current && state_->engine.interleaver().isPaused())
        state_->lateReads.push_back(resource);
    return state_->runner.writes(resource);
}

CordFades& SignalEngine::fades() const {
    return state_->fades;
}

OutputGuard& SignalEngine::guard() const {
    return state_->guard;
}

void SignalEngine::compute(std::span<const float> input, std::span<float> output) {
    std::ranges::fill(output, 0.F);
    if (!state_->on)
        return;
    if (state_->standing == Standing::Stale || !state_->engine.interleaver().isPaused())
        update();
    if (state_->standing == Standing::Silent)
        return;
    state_->input = input;
    state_->output = output;
    Traffic& traffic = state_->engine.traffic();
    traffic.runsOldProgram_ = state_->standing == Standing::Lagging;
    state_->runner.run();
    traffic.runsOldProgram_ = false;
    state_->input = {};
    state_->output = {};
    ++state_->blocks;
    state_->guardWantsBuild |= state_->guard.clean(output);
    if (state_->engine.settings().offline)
        beginWork();
}

std::span<const float> SignalEngine::input(int channel) const {
    return channelOf(state_->input, channel);
}

std::span<float> SignalEngine::output(int channel) const {
    return channelOf(state_->output, channel);
}

void SignalEngine::addTap(const Object& object, int outlet, dsp::Processor& listener) {
    state_->taps.push_back({&object, outlet, &listener});
    invalidate();
}

void SignalEngine::removeTap(const dsp::Processor& listener) {
    if (std::erase_if(state_->taps, [&](const Tap& tap) { return tap.listener == &listener; }) == 0)
        return;
    invalidate();
    state_->runner.withdraw(&listener);
}

void SignalEngine::forgetRetired() {
    std::erase_if(state_->taps, [](const Tap& tap) { return tap.object->retired(); });
    if (state_->standing == Standing::Lagging)
        state_->standing = Standing::Stale;
}

std::span<const SignalEngine::Tap> SignalEngine::taps() const {
    return state_->taps;
}

dsp::Statistics SignalEngine::statistics() const {
    return state_->runner.statistics();
}

void SignalEngine::setProfiling(bool on) {
    state_->runner.setProfiling(on);
}

std::vector<BoxCost> SignalEngine::takeCosts() {
    std::vector<BoxCost> costs;
    if (state_->standing == Standing::Current) // otherwise some of the owners may be gone
        for (const auto& [owner, seconds] : state_->runner.takeCosts())
            if (owner != nullptr)
                costs.push_back({static_cast<const Object*>(owner), seconds});
    return costs;
}

} // namespace cordage
