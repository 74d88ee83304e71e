#pragma once

#include "core/engine/Declare.h"
#include "core/engine/Registry.h"

namespace cordage::objects {

void addPorts(Registry& registry);
void addBlocking(Registry& registry);
void addClone(Registry& registry);

} // namespace cordage::objects
