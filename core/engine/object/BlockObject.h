#pragma once

#include "core/engine/object/SignalObject.h"

namespace cordage {

/// What a BlockObject tells the compiler about itself.
struct BlockPlan {
    dsp::Format format;
    /// Counts the times that the graph has been built. Boxes are prepared in the order they run, so a reader that finds
    /// its writer stamped with the same number runs after it.
    unsigned build = 0;
    /// Both begin as the most channels that any inlet has. An inlet with fewer repeats the ones it has.
    int inputChannels = 1;
    int outputChannels = 1;
    /// The box does nothing but copy one channel to or from Processor::cell(). Under `block~ 1` that lets a feedback
    /// loop through it become a single kernel.
    bool isCell = false;
    std::vector<dsp::Use> uses{};

    /// Everything that process() shares with other boxes must be named here: an array, a bus or a delay line by its
    /// Name. A box that writes something, or has no signal outlet, always runs; others only if they are heard.
    void reads(const Name& name) { uses.push_back({&name, dsp::Access::Read}); }
    void writes(const Name& name) { uses.push_back({&name, dsp::Access::Write}); }
    /// process() sets a Clock, which is how a tilde object sends a message.
    void setsClocks() { uses.push_back({nullptr, dsp::Access::Write}); }
};

/// Adds a processor to the graph, between all the signal inlets and outlets of its box.
void wireProcessor(Wiring& wiring, const Object& box, dsp::Processor& processor, BlockPlan plan);

/// A tilde object that works on whole blocks: tables, delay lines, transforms, analysis, files.
class BlockObject : public SignalObject, public dsp::Processor {
public:
    using SignalObject::SignalObject;

    void connect(Wiring& wiring) override;

protected:
    /// Called each time the graph is built, and before any process(). Allocate here, keeping the state that still fits.
    virtual void prepare(BlockPlan& /*plan*/) {}
};

} // namespace cordage
