#pragma once

#include "core/engine/object/Declare.h"
#include "core/engine/object/Registry.h"

namespace cordage::objects {

void addProgramController(Registry& registry);
void addCanvasAccess(Registry& registry);
void addUserInput(Registry& registry);

} // namespace cordage::objects
