#pragma once

namespace cordage::dsp {

/// What the compiler made of a graph.
struct Statistics {
    int steps = 0;
    /// Fused chains of boxes that share vector lanes with their like.
    int bankedVoices = 0;
    /// Different fused loops, and how many of them run as machine code by now.
    int routines = 0;
    int compiled = 0;
    int threads = 1;
    int buffers = 0;
    /// Additions that have been compiled apart from the rest.
    int segments = 0;
};

} // namespace cordage::dsp
