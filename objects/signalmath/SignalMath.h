#pragma once

#include "core/engine/Declare.h"
#include "core/engine/Registry.h"

namespace cordage::objects {

void addSignalOperators(Registry& registry);
void addSignalFunctions(Registry& registry);

} // namespace cordage::objects
