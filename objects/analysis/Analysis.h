#pragma once

#include "core/engine/object/Declare.h"
#include "core/engine/object/Registry.h"

namespace cordage::objects {

void addSigmund(Registry& registry);
void addFiddle(Registry& registry);
void addPique(Registry& registry);
void addBonk(Registry& registry);

} // namespace cordage::objects
