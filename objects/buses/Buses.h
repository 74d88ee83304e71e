#pragma once

#include "core/engine/object/Declare.h"
#include "core/engine/object/Registry.h"

namespace cordage::objects {

void addDeviceChannels(Registry& registry);
void addSnakes(Registry& registry);
void addNamedBuses(Registry& registry);

} // namespace cordage::objects
