#pragma once

#include "core/dsp/Graph.h"
#include "core/dsp/Options.h"
#include "core/dsp/Statistics.h"

#include <unordered_map>

namespace cordage::dsp {

/// Seconds spent, by owner.
using Costs = std::unordered_map<Owner, double>;

/// Compiles graphs and runs the latest one, with the threads and the machine code that they share.
class Runner {
public:
    explicit Runner(const Options& options);
    ~Runner();

    /// Takes effect at the next load.
    void setOptions(const Options& options);
    /// Replaces the program. Voices move into the new one, so every phase and tail carries on.
    void load(Graph graph);
    /// Computes one block.
    void run();

    Statistics statistics() const;
    bool writes(Resource resource) const;
    void setProfiling(bool on);
    Costs takeCosts();

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace cordage::dsp
