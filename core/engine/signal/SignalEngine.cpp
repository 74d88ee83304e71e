#include "core/engine/signal/SignalEngine.h"

#include "core/dsp/Runner.h"
#include "core/engine/Interleaver.h"
#include "core/engine/canvas/Canvas.h"
#include "core/engine/object/Name.h"
#include "core/engine/signal/BuildProblems.h"
#include "core/engine/signal/CordFades.h"
#include "core/engine/signal/CordWidths.h"
#include "core/engine/signal/OutputGuard.h"
#include "core/engine/signal/Routing.h"
#include "core/engine/signal/Segments.h"
#include "core/engine/signal/SignalSorter.h"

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
enum class ProgramState {
    Current,
    Lagging, ///< it plays on through the pauses of the work that has changed them
    Silent,  ///< it may not run, and those pauses are silent
    Stale,   ///< it has to be built again before the next block
};

/// Ends a build whose patches have changed during one of its pauses.
struct Superseded {};

/// A smaller program is built again in a fraction of a block.
constexpr std::size_t fewestNodesForSegments = 200;
/// Segments use no threads and share no lanes with each other, so they join the main program once they have stood this
/// long.
constexpr std::uint64_t blocksBeforeMerging = 750;

/// False while the box, or one around it, is being made, and once it has been removed.
bool isOnItsCanvas(const Object& box) {
    for (const Object* each = &box; each != nullptr; each = each->canvas().owner())
        if (each->canvas().find(each->box().id) != each)
            return false;
    return true;
}

} // namespace

struct SignalEngine::State {
    explicit State(Engine& owner) : engine(owner), options{.threads = owner.settings().threads}, runner(options) {}

    void noteChange();
    void beginBuild();
    dsp::Graph sort(std::span<const int> leftOut);
    void buildWhole();
    void installWhole(std::shared_ptr<dsp::Runner::Build> made, dsp::Sharing sharing);
    bool buildSegment(InsertionPoint& point);
    void commit(const std::vector<const Object*>& misplaced);
    void checkUnchanged() const {
        if (changes != changesAtBuild || standing == ProgramState::Current)
            throw Superseded();
    }

    Engine& engine;
    dsp::Options options;
    CordFades fades;
    OutputGuard guard{engine};
    dsp::Runner runner;
    std::vector<Tap> taps;
    std::vector<int> patchesLeftOut;
    SegmentTable segments;
    Routing routing;
    std::vector<std::function<void()>> commits;
    SortPosition position;
    bool isSortingWhole = false;
    std::size_t mainNodes = 0;
    std::uint64_t blockOfLastSegment = 0;
    std::span<const float> input;
    std::span<float> output;
    std::uint64_t blocks = 0;
    unsigned builds = 0;
    unsigned runningBuild = 0;
    unsigned buildThatMeasures = 0;
    unsigned changes = 0;
    unsigned changesAtBuild = 0;
    unsigned changesAtSort = 0;
    bool on = false;
    bool wantsBuild = false;
    ProgramState standing = ProgramState::Stale;
};

void SignalEngine::State::noteChange() {
    ++changes;
    if (const Interleaver& interleaver = engine.interleaver(); interleaver.isPaused())
        standing = ProgramState::Stale;
    else if (standing == ProgramState::Current)
        standing = interleaver.mayPause() ? ProgramState::Lagging : ProgramState::Stale;
}

void SignalEngine::State::beginBuild() {
    ++builds;
    changesAtBuild = changes;
    commits.clear();
    position = {};
    routing.beginBuild();
    fades.sweep(engine.scheduler().now());
    engine.service<CordWidths>().beginSort();
}

dsp::Graph SignalEngine::State::sort(std::span<const int> leftOut) {
    std::vector<Canvas*> patches;
    for (auto patch = engine.patches().rbegin(); patch != engine.patches().rend(); ++patch)
        if (std::ranges::count(leftOut, (*patch)->scope().instanceNumber) == 0)
            patches.push_back(patch->get());
    beginBuild();
    isSortingWhole = true;
    segments.beginWhole(patches.empty() ? nullptr : patches.front());
    dsp::Graph graph{{engine.settings().sampleRate}};
    for (Canvas* patch : patches)
        addSignalWork(*patch, graph);
    engine.service<CordWidths>().endSort();
    changesAtSort = changes;
    return graph;
}

void SignalEngine::State::buildWhole() {
    const BuildProblems::Build problems(engine, true);
    dsp::Graph graph = sort(patchesLeftOut);
    const std::size_t nodes = graph.nodes.size();
    dsp::Sharing sharing;
    engine.interleaver().runInBackground([&] { sharing = dsp::Sharing(graph); });
    checkUnchanged();
    std::shared_ptr<dsp::Runner::Build> made = runner.draft(std::move(graph));
    engine.interleaver().runInBackground([&] { runner.compile(*made); });
    checkUnchanged();
    mainNodes = nodes;
    installWhole(std::move(made), std::move(sharing));
}

void SignalEngine::State::installWhole(std::shared_ptr<dsp::Runner::Build> made, dsp::Sharing sharing) {
    Interleaver& interleaver = engine.interleaver();
    interleaver.release(runner.swap(std::move(made)));
    interleaver.release(std::make_shared<const SegmentTable::Points>(segments.installWhole()));
    runningBuild = builds;
    commit(routing.installWhole(sharing));
    interleaver.release(std::make_shared<const dsp::Sharing>(std::move(sharing)));
}

/// Returns false if the change needs a new main program after all.
bool SignalEngine::State::buildSegment(InsertionPoint& point) {
    const BuildProblems::Build problems(engine, false);
    auto [firstReplaced, boxes] = point.toRebuild();
    beginBuild();
    isSortingWhole = false;
    position = {point.position, -1 - static_cast<int>(firstReplaced)};
    dsp::Graph graph{{engine.settings().sampleRate}};
    addSignalWork(point.canvas, boxes, graph);
    Segment segment{std::move(boxes), {}, dsp::Sharing(graph), graph.nodes.size(), builds};
    dsp::Sharing replaced;
    for (const Segment& old : std::span(point.segments).subspan(firstReplaced))
        replaced.add(old.sharing);
    segment.program = runner.draft(std::move(graph), dsp::Runner::Role::Segment);
    engine.interleaver().runInBackground([&] { runner.compile(*segment.program); });
    checkUnchanged();
    if (!segments.admits(point, segment.sharing, replaced,
                         [this](dsp::Resource each) { return routing.usersOf(each); }))
        return false;

    const std::vector<const Object*> misplaced = routing.installSegment(segment.sharing, replaced);
    dsp::Runner::Build& program = *segment.program;
    auto old = std::make_shared<const std::vector<Segment>>(segments.install(point, firstReplaced, std::move(segment)));
    for (const Segment& each : *old)
        runner.removeSegment(*each.program);
    runner.addSegment(program);
    engine.interleaver().release(std::move(old));
    engine.service<CordWidths>().endSortOfPart();
    blockOfLastSegment = blocks;
    commit(misplaced);
    return true;
}

void SignalEngine::State::commit(const std::vector<const Object*>& misplaced) {
    for (const auto& change : commits)
        change();
    if (!commits.empty())
        engine.interleaver().release(std::make_shared<const decltype(commits)>(std::exchange(commits, {})));
    if (segments.nextOutdated() == nullptr) {
        standing = ProgramState::Current;
        changesAtSort = changes;
    }
    for (const Object* box : misplaced)
        engine.signals().cordsChanged(*box);
}

SignalEngine::SignalEngine(Engine& engine) : state_(std::make_unique<State>(engine)) {}
SignalEngine::~SignalEngine() = default;

bool SignalEngine::isOn() const {
    return state_->on;
}

void SignalEngine::setOn(bool on) {
    if (std::exchange(state_->on, on) == on)
        return;
    if (on && state_->standing == ProgramState::Stale && state_->engine.interleaver().mayPause())
        state_->standing = ProgramState::Silent;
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
    state_->segments.requireWhole();
    state_->noteChange();
}

void SignalEngine::added(Object& box) {
    if (!isOnItsCanvas(box) || !hasSignalWork(box))
        return;
    if (state_->mainNodes < fewestNodesForSegments && !state_->options.alwaysSegment)
        state_->segments.requireWhole();
    state_->segments.added(box);
    state_->noteChange();
}

void SignalEngine::removing(const Object& box) {
    if (!hasSignalWork(box))
        return;
    state_->segments.removing(box);
    state_->noteChange();
}

void SignalEngine::cordsChanged(const Object& box) {
    if (!isOnItsCanvas(box))
        return;
    state_->segments.changed(box);
    state_->noteChange();
}

void SignalEngine::invalidate(const Object& box) {
    cordsChanged(box);
    if (state_->standing == ProgramState::Lagging)
        state_->runner.withdraw(&box);
}

void SignalEngine::abandonBuild() {
    state_->changesAtBuild = state_->changes - 1;
}

void SignalEngine::rebind(const Object& box, const dsp::Use& use) {
    if (!box.retired() && !state_->routing.rebind(box, use))
        invalidate(box);
}

void SignalEngine::forget(const Object& retired) {
    state_->routing.forget(retired);
}

void SignalEngine::forget(const Canvas& retired) {
    if (state_->segments.forget(retired))
        invalidate();
}

void SignalEngine::setLeftOut(const Canvas& patch, bool isLeftOut) {
    std::erase(state_->patchesLeftOut, patch.scope().instanceNumber);
    if (isLeftOut)
        state_->patchesLeftOut.push_back(patch.scope().instanceNumber);
    invalidate();
}

void SignalEngine::beginWork() {
    if (std::exchange(state_->wantsBuild, false))
        invalidate();
}

void SignalEngine::update() {
    State& state = *state_;
    if (state.standing == ProgramState::Current)
        return;
    if (state.engine.interleaver().isPaused())
        state.engine.interleaver().awaitBackground();
    try {
        if (state.guard.isSearching())
            state.segments.requireWhole();
        while (state.standing != ProgramState::Current)
            if (InsertionPoint* point = state.segments.needsWhole() ? nullptr : state.segments.nextOutdated();
                point == nullptr || !state.buildSegment(*point))
                return state.buildWhole();
    } catch (const Superseded&) {
        return;
    } catch (const std::bad_alloc&) {
        state.engine.host().report({true, "there is not enough memory for the signal boxes, so they are silent"});
        state.beginBuild();
        state.segments.beginWhole(nullptr);
        state.mainNodes = 0;
        std::shared_ptr<dsp::Runner::Build> silence = state.runner.draft({{state.engine.settings().sampleRate}});
        state.runner.compile(*silence);
        state.installWhole(std::move(silence), {});
    }
}

void SignalEngine::measureCords() {
    State& state = *state_;
    if (state.on || state.changesAtSort == state.changes || state.engine.interleaver().isPaused())
        return;
    const BuildProblems::Silence silence(state.engine);
    state.buildThatMeasures = state.builds + 1;
    try {
        state.sort({});
    } catch (const Superseded&) {
        return;
    } catch (const std::bad_alloc&) {
        state.changesAtSort = state.changes; // it is reported when DSP starts
    }
}

bool SignalEngine::makesProgram() const {
    return state_->builds != state_->buildThatMeasures;
}

void SignalEngine::beginCanvas(Canvas& canvas, dsp::Graph& graph) {
    if (state_->isSortingWhole)
        state_->segments.plantIfWanted(canvas, graph, nextPosition().inMainProgram);
}

void SignalEngine::onCommit(std::function<void()> change) {
    state_->commits.push_back(std::move(change));
}

SortPosition SignalEngine::nextPosition() {
    ++(state_->isSortingWhole ? state_->position.inMainProgram : state_->position.inSegment);
    return state_->position;
}

void SignalEngine::addRoutes(const Object& box, std::vector<dsp::Use>& uses) {
    state_->routing.addUses(box, uses);
}

void SignalEngine::placed(dsp::Graph& graph, std::size_t firstNode) {
    if (state_->standing == ProgramState::Lagging)
        for (const dsp::Node& node : std::span(graph.nodes).subspan(firstNode))
            if (node.processor != nullptr || node.region)
                state_->runner.withdrawIfUnlike(node, graph.format);
    // Moving many nodes takes too long to be left to the next box that adds one.
    constexpr std::size_t many = 2048;
    if (const std::size_t count = graph.nodes.size(); count >= many && count + many / 4 > graph.nodes.capacity())
        prepareInBackground([&] { graph.nodes.reserve(4 * count); });
    state_->engine.interleaver().pause();
    state_->checkUnchanged();
}

void SignalEngine::prepareInBackground(const std::function<void()>& job) {
    state_->engine.interleaver().runInBackground(job);
    state_->checkUnchanged();
}

unsigned SignalEngine::builds() const {
    return state_->builds;
}

unsigned SignalEngine::runningBuild() const {
    return state_->runningBuild;
}

bool SignalEngine::isRunning(unsigned build) const {
    return build == state_->runningBuild || state_->segments.isRunning(build);
}

std::uint64_t SignalEngine::blocks() const {
    return state_->blocks;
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
    if (state_->standing == ProgramState::Stale || !state_->engine.interleaver().isPaused())
        update();
    if (state_->standing == ProgramState::Silent)
        return;
    state_->input = input;
    state_->output = output;
    DispatchState& dispatchState = state_->engine.dispatchState();
    dispatchState.runsOldProgram_ = state_->standing == ProgramState::Lagging;
    if (InsertionPoint* first = state_->segments.first())
        first->process({});
    state_->runner.run();
    dispatchState.runsOldProgram_ = false;
    state_->input = {};
    state_->output = {};
    ++state_->blocks;
    state_->wantsBuild |= state_->guard.clean(output);
    state_->wantsBuild |= state_->segments.hasSegments() && state_->standing == ProgramState::Current &&
                          state_->blocks - state_->blockOfLastSegment > blocksBeforeMerging;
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
    cordsChanged(object);
}

void SignalEngine::removeTap(const dsp::Processor& listener) {
    if (std::erase_if(state_->taps, [&](const Tap& tap) { return tap.listener == &listener; }) == 0)
        return;
    abandonBuild();
    state_->runner.withdraw(&listener);
}

void SignalEngine::forgetRetired() {
    std::erase_if(state_->taps, [](const Tap& tap) { return tap.object->retired(); });
    if (state_->standing == ProgramState::Lagging)
        state_->standing = ProgramState::Stale;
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
    if (state_->standing == ProgramState::Current) // otherwise some of the owners may be gone
        for (const auto& [owner, seconds] : state_->runner.takeCosts())
            if (owner != nullptr)
                costs.push_back({static_cast<const Object*>(owner), seconds});
    return costs;
}

} // namespace cordage
