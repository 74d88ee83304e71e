#pragma once

#include "core/engine/object/Declare.h"
#include "core/engine/object/Registry.h"

namespace cordage::objects {

void addScope(Registry& registry);
void addSpectrum(Registry& registry);
void addMeter(Registry& registry);

} // namespace cordage::objects
