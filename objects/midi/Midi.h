#pragma once

#include "core/engine/Declare.h"
#include "core/engine/Registry.h"

namespace cordage::objects {

void addMidiInputs(Registry& registry);
void addMidiOutputs(Registry& registry);

} // namespace cordage::objects
