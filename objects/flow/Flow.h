#pragma once

#include "core/engine/object/Declare.h"
#include "core/engine/object/Registry.h"

namespace cordage::objects {

void addMessageBox(Registry& registry);
void addStorage(Registry& registry);
void addNamed(Registry& registry);
void addOrdering(Registry& registry);
void addRouting(Registry& registry);
void addGates(Registry& registry);
void addPacking(Registry& registry);
void addMakeFilename(Registry& registry);
void addPrinting(Registry& registry);

} // namespace cordage::objects
