#pragma once

#include "core/dsp/Options.h"
#include "core/dsp/Processor.h"
#include "core/dsp/Statistics.h"

#include <cstdint>
#include <memory>
#include <vector>

namespace cordage {

class Engine;
class Object;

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
    void setOptions(const dsp::Options& options);

    /// The graph has changed, so the program is built again before it next runs.
    void invalidate();
    /// Builds the program now if it is out of date, and reports loops and mismatched channels.
    void update();
    /// How many times it has been built.
    unsigned builds() const;
    /// How many blocks have been computed.
    std::uint64_t blocks() const;
    /// Whether some box in the present program writes the resource.
    bool isWritten(dsp::Resource resource) const;

    void compute(std::span<const float> input, std::span<float> output);
    /// The present tick's samples of a device channel, counted from 0; empty if there is no such channel.
    std::span<const float> input(int channel) const;
    std::span<float> output(int channel) const;

    /// Has `listener` process what leaves a signal outlet, as its one inlet, until it is removed or the box is.
    void addTap(const Object& object, int outlet, dsp::Processor& listener);
    void removeTap(const dsp::Processor& listener);
    void dropRetiredTaps();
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
