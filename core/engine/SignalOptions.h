#pragma once

#include "core/dsp/Options.h"
#include "core/engine/Engine.h"

namespace cordage {

/// What SignalEngine::setOptions was last given, for boxes that make machine code of their own.
struct SignalOptions : Service {
    dsp::Options current;
};

} // namespace cordage
