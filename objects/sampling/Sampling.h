#pragma once

#include "core/engine/Declare.h"
#include "core/engine/Registry.h"

namespace cordage::objects {

void addTableStreams(Registry& registry);
void addTableLookups(Registry& registry);
void addLoopPhasor(Registry& registry);

} // namespace cordage::objects
