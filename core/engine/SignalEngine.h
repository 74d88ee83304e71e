#pragma once

#include "core/dsp/Options.h"
#include "core/dsp/Processor.h"
#include "core/dsp/Statistics.h"

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

namespace cordage {

namespace dsp {
struct Graph;
}
class Canvas;
class CordFades;
class Engine;
class Object;
class OutputGuard;

/// The share of the signal work that one box takes, not counting boxes inside it.
struct BoxCost {
    const Object* object = nullptr;
    double seconds = 0;
};

/// Keeps an engine's signal program in step with its patches, and runs it.
class SignalEngine {
public:
    explicit SignalEngine(Engine& engine);
    ~SignalEngine();

    /// DSP starts off. Boxes keep their state while it is.
    bool isOn() const;
    void setOn(bool on);
    const dsp::Options& options() const;
    void setOptions(const dsp::Options& options);

    /// Boxes or cords have changed, so the program is built again before it next runs. If the cause is work that the
    /// Interleaver may pause, the old program plays through those pauses.
    void invalidate();
    /// The box has changed, so the old program must leave its processors alone.
    void invalidate(const Object& box);
    /// Keeps a patch silent, as between its opening and its loadbang.
    void setLeftOut(const Canvas& patch, bool isLeftOut);
    /// For the Interleaver: takes up a wish for a new program that was in no hurry.
    void beginWork();
    /// Builds the program now if it is out of date, and reports loops and mismatched channels.
    void update();
    /// While DSP is off: brings CordWidths up to date, with no program made and nothing reported.
    void measureCords();
    /// During a build: a box has added the nodes from `firstNode` on. This may pause, or end the build by throwing.
    void placed(dsp::Graph& graph, std::size_t firstNode);
    /// During a build: Interleaver::aside, for a large allocation. It too may end the build.
    void prepareAside(const std::function<void()>& job);
    /// How many builds have been begun, and which of them is running.
    unsigned builds() const;
    const unsigned& runningBuild() const;
    /// How many blocks have been computed.
    std::uint64_t blocks() const;
    /// Whether some box in the present program writes the resource.
    bool isWritten(dsp::Resource resource) const;

    CordFades& fades() const;
    OutputGuard& guard() const;

    void compute(std::span<const float> input, std::span<float> output);
    /// The present tick's samples of a device channel, counted from 0; empty if there is no such channel.
    std::span<const float> input(int channel) const;
    std::span<float> output(int channel) const;

    /// Has `listener` process what leaves a signal outlet, as its one inlet, until it is removed or the box is.
    void addTap(const Object& object, int outlet, dsp::Processor& listener);
    void removeTap(const dsp::Processor& listener);
    /// Call before a retired box is destroyed.
    void forgetRetired();
    struct Tap {
        const Object* object;
        int outlet;
        dsp::Processor* listener;
    };
    std::span<const Tap> taps() const;

    dsp::Statistics statistics() const;
    /// While profiling, the program times its steps, on one thread.
    void setProfiling(bool on);
    /// The time spent since the last call, or since the program was last built.
    std::vector<BoxCost> takeCosts();

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace cordage
