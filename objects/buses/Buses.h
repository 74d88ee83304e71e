#pragma once

#include "core/engine/Declare.h"
#include "core/engine/Registry.h"

namespace cordage::objects {

void addDeviceChannels(Registry& registry);
void addSnakes(Registry& registry);
void addNamedBuses(Registry& registry);

} // namespace cordage::objects
