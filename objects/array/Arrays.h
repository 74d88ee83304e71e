#pragma once

#include "core/engine/Declare.h"
#include "core/engine/Registry.h"

namespace cordage::objects {

void addArrayOwners(Registry& registry);
void addArrayFunctions(Registry& registry);
void addTableAccess(Registry& registry);

} // namespace cordage::objects
