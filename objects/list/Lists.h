#pragma once

#include "core/engine/Declare.h"
#include "core/engine/Registry.h"

namespace cordage::objects {

void addListJoining(Registry& registry);
void addListTools(Registry& registry);
void addChoice(Registry& registry);

} // namespace cordage::objects
