#pragma once

#include "core/engine/object/Declare.h"
#include "core/engine/object/Registry.h"

namespace cordage::objects {

void addOperators(Registry& registry);
void addFunctions(Registry& registry);
void addRandom(Registry& registry);

} // namespace cordage::objects
