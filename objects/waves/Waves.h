#pragma once

#include "core/engine/object/Declare.h"
#include "core/engine/object/Registry.h"

namespace cordage::objects {

void addBandLimitedOscillators(Registry& registry);
void addLowFrequencyOscillator(Registry& registry);
void addSineBank(Registry& registry);
void addWavetablePlayer(Registry& registry);
void addCycleLookup(Registry& registry);

} // namespace cordage::objects
