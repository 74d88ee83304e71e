#pragma once

#include "core/engine/Declare.h"
#include "core/engine/Registry.h"

namespace cordage::objects {

void addGates(Registry& registry);

} // namespace cordage::objects
