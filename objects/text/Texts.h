#pragma once

#include "core/engine/Declare.h"
#include "core/engine/Registry.h"

namespace cordage::objects {

void addTextHolders(Registry& registry);
void addTextAccess(Registry& registry);
void addTextSearch(Registry& registry);
void addTextSequence(Registry& registry);

} // namespace cordage::objects
