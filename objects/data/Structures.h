#pragma once

#include "core/engine/object/Declare.h"
#include "core/engine/object/Registry.h"

namespace cordage::objects {

void addScalarBoxes(Registry& registry);
void addPointers(Registry& registry);
void addFieldAccess(Registry& registry);
void addShapes(Registry& registry);
void addPlot(Registry& registry);

} // namespace cordage::objects
