#pragma once

#include "core/engine/object/Declare.h"
#include "core/engine/object/Registry.h"

namespace cordage::objects {

void addSignalOperators(Registry& registry);
void addSignalFunctions(Registry& registry);

} // namespace cordage::objects
