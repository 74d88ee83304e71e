#pragma once

#include "core/engine/object/Declare.h"
#include "core/engine/object/Registry.h"

namespace cordage::objects {

void addMidiInputs(Registry& registry);
void addMidiOutputs(Registry& registry);

} // namespace cordage::objects
