#pragma once

#include "core/dsp/Graph.h"
#include "core/engine/object/Scheduler.h"

#include <deque>

namespace cordage {

class Engine;

/// Keeps NaN and infinity from leaving the engine, and finds the box that makes them.
///
/// Fused boxes keep their signals in registers, where nobody can look. So once a bad sample has been seen, the program
/// is built again with a watch on every box, until one turns good input into bad output.
class OutputGuard {
public:
    explicit OutputGuard(Engine& engine) : engine_(engine) {}

    /// After each block: zeroes the bad samples. Returns whether the program has to be built again.
    bool clean(std::span<float> output);

    bool isSearching() const { return isSearching_; }
    /// During a build, while searching.
    void watch(const Object& box, std::span<const dsp::Signal> inputs, std::span<const dsp::Signal> outputs,
               dsp::Graph& graph);

private:
    struct Watch : dsp::Processor {
        void process(const dsp::Block& block) override;

        const Object* box = nullptr;
        int inputs = 0;
        bool isGuilty = false;
    };

    bool continueSearch();

    Engine& engine_;
    /// Those of the latest build come last, from `firstWatch_` on.
    std::deque<Watch> watches_;
    std::size_t firstWatch_ = 0;
    unsigned watchedBuild_ = 0;
    bool isSearching_ = false;
    Time searchEnd_ = 0;
    /// A fault counts as new only after this time.
    Time quietUntil_ = 0;
};

} // namespace cordage
