#pragma once

#include "core/engine/Declare.h"
#include "core/engine/Registry.h"

namespace cordage::objects {

void addScalarBoxes(Registry& registry);
void addPointers(Registry& registry);
void addFieldAccess(Registry& registry);
void addShapes(Registry& registry);
void addPlot(Registry& registry);

} // namespace cordage::objects
