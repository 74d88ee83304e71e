#pragma once

#include "core/engine/Declare.h"
#include "core/engine/Registry.h"

namespace cordage::objects {

void addScope(Registry& registry);
void addSpectrum(Registry& registry);
void addMeter(Registry& registry);

} // namespace cordage::objects
