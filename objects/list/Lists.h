#pragma once

#include "core/engine/object/Declare.h"
#include "core/engine/object/Registry.h"

namespace cordage::objects {

void addListJoining(Registry& registry);
void addListTools(Registry& registry);
void addChoice(Registry& registry);

} // namespace cordage::objects
