#pragma once

#include "core/dsp/Graph.h"
#include "core/dsp/NodeState.h"
#include "core/engine/canvas/Cords.h"
#include "core/engine/object/Scheduler.h"
#include "core/patch/model/Edit.h"

#include <map>

namespace cordage {

/// Hides the clicks of an editor's changes. The signal cords that an edit cuts fade out before it is made, and those
/// that it makes fade in. No other signal changes by a bit.
class CordFades {
public:
    static constexpr double milliseconds = 10;

    void setEnabled(bool enabled) { isEnabled_ = enabled; }
    /// Canvas::apply, with fades if they are enabled and the Interleaver may pause.
    void apply(Canvas& canvas, std::vector<edit::Step> steps, const Properties& data = {});

    /// Before a build: forgets the fades that are over.
    void sweep(Time now);
    /// During a build: what arrives at the end of a cord. It lasts until the next sweep.
    const dsp::Signal& through(const LiveCord& cord, const dsp::Signal& signal, dsp::Graph& graph);

private:
    struct Fade {
        bool rises = false;
        Time end = 0;
        std::vector<dsp::NodeState> channels{};
        dsp::Signal faded{};
    };

    void begin(const LiveCord& cord, bool rises);

    std::map<LiveCord::Ends, Fade> fades_;
    bool isEnabled_ = false;
};

} // namespace cordage
