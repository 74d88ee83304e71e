#pragma once

#include "core/engine/object/Declare.h"
#include "core/engine/object/Registry.h"

namespace cordage::objects {

void addPorts(Registry& registry);
void addBlocking(Registry& registry);
void addClone(Registry& registry);

} // namespace cordage::objects
