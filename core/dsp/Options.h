#pragma once

namespace cordage::dsp {

/// Ways of running faster. None of them changes the output.
struct Options {
    enum class Jit {
        Off,
        Background, ///< machine code takes over when it is ready
        Wait,       ///< compile everything before the first block
    };

    /// Lets like boxes share vector lanes.
    bool banks = true;
    Jit jit = Jit::Background;
    int threads = 1;
    /// Uses the threads even where handing work over costs more than it saves, to test them on small graphs.
    bool alwaysSplit = false;
    /// Compiles additions apart even beside a program that is quick to build again, for the same reason.
    bool alwaysSegment = false;
};

} // namespace cordage::dsp
