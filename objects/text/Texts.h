#pragma once

#include "core/engine/object/Declare.h"
#include "core/engine/object/Registry.h"

namespace cordage::objects {

void addTextHolders(Registry& registry);
void addTextAccess(Registry& registry);
void addTextSearch(Registry& registry);
void addTextSequence(Registry& registry);

} // namespace cordage::objects
