#pragma once

#include "core/engine/Declare.h"
#include "core/engine/Registry.h"

namespace cordage::objects {

void addProgramController(Registry& registry);
void addCanvasAccess(Registry& registry);
void addUserInput(Registry& registry);

} // namespace cordage::objects
