#include "core/engine/SignalEngine.h"

#include "core/dsp/Runner.h"
#include "core/engine/BuildProblems.h"
#include "core/engine/Canvas.h"
#include "core/engine/Container.h"
#include "core/engine/Engine.h"
#include "core/engine/Name.h"
#include "core/engine/SignalOptions.h"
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

} // namespace

struct SignalEngine::State {
    explicit State(Engine& owner) : engine(owner), runner({.threads = owner.settings().threads}) {}

    Engine& engine;
    dsp::Runner runner;
    std::vector<Tap> taps;
    std::span<const float> input;
    std::span<float> output;
    std::uint64_t blocks = 0;
    unsigned builds = 0;
    bool on = false;
    bool outOfDate = true;
};

SignalEngine::SignalEngine(Engine& engine) : state_(std::make_unique<State>(engine)) {}
SignalEngine::~SignalEngine() = default;

bool SignalEngine::isOn() const {
    return state_->on;
}

void SignalEngine::setOn(bool on) {
    if (std::exchange(state_->on, on) != on)
        state_->engine.name(Symbol(on ? "pd-dsp-started" : "pd-dsp-stopped")).send({});
}

void SignalEngine::setOptions(const dsp::Options& options) {
    state_->engine.service<SignalOptions>().current = options;
    state_->runner.setOptions(options);
    invalidate();
}

void SignalEngine::invalidate() {
    state_->outOfDate = true;
}

void SignalEngine::update() {
    if (!state_->outOfDate)
        return;
    ++state_->builds;
    auto& problems = state_->engine.service<BuildProblems>();
    problems.beginBuild();
    try {
        dsp::Graph graph{{state_->engine.settings().sampleRate}};
        const auto patches = state_->engine.patches();
        for (auto patch = patches.rbegin(); patch != patches.rend(); ++patch)
            addSignalWork(**patch, CanvasPorts(**patch), graph);
        state_->runner.load(std::move(graph));
    } catch (const std::bad_alloc&) {
        state_->engine.host().report({true, "there is not enough memory for the signal boxes, so they are silent"});
        state_->runner.load(dsp::Graph{{state_->engine.settings().sampleRate}});
    }
    problems.endBuild();
    state_->outOfDate = false;
}

unsigned SignalEngine::builds() const {
    return state_->builds;
}

std::uint64_t SignalEngine::blocks() const {
    return state_->blocks;
}

bool SignalEngine::isWritten(dsp::Resource resource) const {
    return state_->runner.writes(resource);
}

void SignalEngine::compute(std::span<const float> input, std::span<float> output) {
    std::ranges::fill(output, 0.F);
    if (!state_->on)
        return;
    update();
    state_->input = input;
    state_->output = output;
    state_->runner.run();
    state_->input = {};
    state_->output = {};
    ++state_->blocks;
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
    if (std::erase_if(state_->taps, [&](const Tap& tap) { return tap.listener == &listener; }) > 0)
        invalidate();
}

void SignalEngine::dropRetiredTaps() {
    std::erase_if(state_->taps, [](const Tap& tap) { return tap.object->retired(); });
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
    if (!state_->outOfDate) // otherwise some of the owners may be gone
        for (const auto& [owner, seconds] : state_->runner.takeCosts())
            if (owner != nullptr)
                costs.push_back({static_cast<const Object*>(owner), seconds});
    return costs;
}

} // namespace cordage
