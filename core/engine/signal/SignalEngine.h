#pragma once

#include "core/dsp/Options.h"
#include "core/dsp/Processor.h"
#include "core/dsp/Statistics.h"
#include "core/engine/signal/SortPosition.h"

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

namespace cordage {

namespace dsp {
struct Graph;
struct Use;
} // namespace dsp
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

    /// Everything is built again before it next runs. If the cause is work that the Interleaver may pause, the old
    /// program plays through those pauses.
    void invalidate();
    /// The same for as little as these changes allow: see Segments.h. A box that is still being made counts for
    /// nothing.
    void added(Object& box);
    void removing(const Object& box);
    void cordsChanged(const Object& box);
    /// The box has changed, so the old program must leave its processors alone.
    void invalidate(const Object& box);
    /// Something has changed that concerns only a build that is under way, such as the ports of a box with no signals.
    void abandonBuild();
    /// After a `set` message: see Routing.h.
    void rebind(const Object& box, const dsp::Use& use);
    void forget(const Object& retired);
    void forget(const Canvas& retired);
    /// Keeps a patch silent, as between its opening and its loadbang.
    void setLeftOut(const Canvas& patch, bool isLeftOut);
    /// For the Interleaver: takes up a wish for a new program that was in no hurry.
    void beginWork();
    /// Builds the program now if it is out of date, and reports loops and mismatched channels.
    void update();
    /// While DSP is off: brings CordWidths up to date, with no program made and nothing reported.
    void measureCords();

    // During a build.

    /// Whether a program will come of it, which is not so for measureCords().
    bool makesProgram() const;
    void beginCanvas(Canvas& canvas, dsp::Graph& graph);
    /// A box has added the nodes from `firstNode` on. This may pause, or end the build by throwing.
    void placed(dsp::Graph& graph, std::size_t firstNode);
    /// Interleaver::runInBackground, for a large allocation. It too may end the build.
    void prepareInBackground(const std::function<void()>& job);
    /// Has a change made just as the new program takes over, and not at all if the build is given up. What the change
    /// holds is destroyed on another thread.
    void onCommit(std::function<void()> change);
    /// That of the box that is being prepared.
    SortPosition nextPosition();
    /// Adds what `set` may move the box to.
    void addRoutes(const Object& box, std::vector<dsp::Use>& uses);

    /// How many builds have been begun, and which of them made the main program.
    unsigned builds() const;
    unsigned runningBuild() const;
    /// Whether it made that, or a segment that is running.
    bool isRunning(unsigned build) const;
    /// How many blocks have been computed.
    std::uint64_t blocks() const;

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
