#pragma once

#include "core/engine/object/Declare.h"
#include "core/engine/object/Registry.h"

namespace cordage::objects {

void addArrayOwners(Registry& registry);
void addArrayFunctions(Registry& registry);
void addTableAccess(Registry& registry);

} // namespace cordage::objects
