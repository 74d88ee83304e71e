#pragma once

#include "core/dsp/Options.h"
#include "core/dsp/plan/Jobs.h"

namespace cordage::dsp {

/// Which job runs when and on which thread, and which buffer each signal has meanwhile.
struct Schedule {
    /// `costs` gives each job's estimated cycles.
    Schedule(const Graph& graph, const Jobs& jobs, std::span<const float> costs, const Options& options);

    /// Jobs that one thread does in order.
    using Strand = std::vector<int>;
    /// Strands that may run at the same time.
    using Wave = std::vector<Strand>;
    std::vector<Wave> waves;

    std::vector<int> bufferOfSignal;
    int buffers = 0;
};

} // namespace cordage::dsp
