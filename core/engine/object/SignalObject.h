#pragma once

#include "core/dsp/Graph.h"
#include "core/dsp/NodeState.h"
#include "core/engine/object/Object.h"

namespace cordage {

class Name;
class SignalObject;

/// A box's place in the signal graph while that is being built. Its indices count signal ports only.
class Wiring {
public:
    Wiring(SignalObject& object, dsp::Graph& graph, std::vector<dsp::Signal> inputs, std::size_t outputs)
        : object_(object), graph_(graph), inputs_(std::move(inputs)), outputs_(outputs) {}

    dsp::Graph& graph() const { return graph_; }
    std::size_t inputCount() const { return inputs_.size(); }
    std::size_t outputCount() const { return outputs_.size(); }
    /// The sum of the cords into an inlet; empty if there are none.
    const dsp::Signal& cords(std::size_t inlet) const { return inputs_[inlet]; }
    /// The same, but with no cord it is the inlet's number as a steady signal.
    const dsp::Signal& input(std::size_t inlet);
    /// The most channels that any inlet has; at least 1.
    int channels() const;

    /// An outlet that is given nothing is silent.
    void output(std::size_t outlet, dsp::Signal signal) { outputs_[outlet] = std::move(signal); }
    std::vector<dsp::Signal> takeOutputs() { return std::move(outputs_); }

private:
    SignalObject& object_;
    dsp::Graph& graph_;
    std::vector<dsp::Signal> inputs_;
    std::vector<dsp::Signal> outputs_;
};

/// A tilde object. Most derive from KernelObject or BlockObject, which do the wiring.
class SignalObject : public Object {
public:
    using Object::Object;

    /// Adds the box's work to the graph. Boxes are asked in Pd's sorting order, each time the graph changes.
    virtual void connect(Wiring& wiring) = 0;

    /// The value of a signal inlet while no cord feeds it. `inlet` counts signal inlets only.
    virtual void setSteadyInput(std::size_t inlet, double value);
    dsp::NodeState& steadyInput(std::size_t inlet);

    /// The rate and block size in this box's canvas, whether or not DSP is on.
    dsp::Format format() const;

protected:
    /// Has the graph built again before the next block, as when a channel count has changed.
    void rewire();
    /// After a `set` message: the box now reads or writes something else. Rewires only if the order could be heard.
    void nowUses(const Name& name, dsp::Access access);

private:
    std::vector<std::unique_ptr<dsp::NodeState>> steadyInputs_;
};

} // namespace cordage
