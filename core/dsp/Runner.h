#pragma once

#include "core/dsp/Graph.h"
#include "core/dsp/Options.h"
#include "core/dsp/Statistics.h"

#include <unordered_map>

namespace cordage::dsp {

/// Seconds spent, by owner.
using Costs = std::unordered_map<Owner, double>;

/// Compiles graphs and runs the latest one, with the threads and the machine code that they share.
///
/// A graph goes through draft(), compile() and swap(). Only compile() takes long, and another thread may do it while
/// the old program runs on.
class Runner {
public:
    /// A graph and the program that is made of it. Any thread may destroy one.
    struct Build;

    explicit Runner(const Options& options);
    ~Runner();

    /// Takes effect at the next draft.
    void setOptions(const Options& options);
    /// A segment is a further program, which one of the main program's processors runs. It uses no other thread.
    enum class Role { Main, Segment };
    std::shared_ptr<Build> draft(Graph graph, Role role = Role::Main) const;
    /// One at a time. It follows none of the graph's pointers to states or processors.
    void compile(Build& build);
    /// Moves the nodes' states into the new program, so every phase and tail carries on. Gives back the old one, whose
    /// segments end with it.
    std::shared_ptr<Build> swap(std::shared_ptr<Build> build);
    /// The same for a segment, which its caller keeps alive until it is removed or the main program is swapped.
    void addSegment(Build& segment);
    void removeSegment(const Build& segment);
    /// Draft, compile and swap in turn.
    void load(Graph graph);

    /// Computes one block. There must have been a swap.
    void run();
    static void runSegment(Build& segment);
    /// Puts silence in place of a processor, or of an owner's processors and regions, in the program that is running.
    void withdraw(const void* processorOrOwner);
    /// The same if the running program would give the node's processor or region other buffers than `format` and
    /// the node ask for.
    void withdrawIfUnlike(const Node& node, const Format& format);

    Statistics statistics() const;
    void setProfiling(bool on);
    Costs takeCosts();

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace cordage::dsp
