#pragma once

#include "core/engine/object/Declare.h"
#include "core/engine/object/Registry.h"

namespace cordage::objects {

void addOnePoleFilters(Registry& registry);
void addResonators(Registry& registry);
void addRawFilters(Registry& registry);
void addLadderFilter(Registry& registry);
void addQuadratureFilters(Registry& registry);
void addClassicFilters(Registry& registry);
void addPoleZeroFilter(Registry& registry);

} // namespace cordage::objects
