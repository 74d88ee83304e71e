#pragma once

#include "core/engine/Declare.h"
#include "core/engine/Registry.h"

namespace cordage::objects {

void addOperators(Registry& registry);
void addFunctions(Registry& registry);
void addRandom(Registry& registry);

} // namespace cordage::objects
