#pragma once

#include "core/engine/object/Declare.h"
#include "core/engine/object/Registry.h"

namespace cordage::objects {

void addTimers(Registry& registry);
void addStopwatches(Registry& registry);
void addControlLine(Registry& registry);
void addPipe(Registry& registry);

} // namespace cordage::objects
