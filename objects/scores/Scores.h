#pragma once

#include "core/engine/object/Declare.h"
#include "core/engine/object/Registry.h"

namespace cordage::objects {

void addScores(Registry& registry);

void addMidiSequencer(Registry& registry);
void addLSystem(Registry& registry);
void addCsv(Registry& registry);

} // namespace cordage::objects
