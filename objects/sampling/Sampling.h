#pragma once

#include "core/engine/object/Declare.h"
#include "core/engine/object/Registry.h"

namespace cordage::objects {

void addTableStreams(Registry& registry);
void addTableLookups(Registry& registry);
void addLoopPhasor(Registry& registry);

} // namespace cordage::objects
