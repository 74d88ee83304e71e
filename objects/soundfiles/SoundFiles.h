#pragma once

#include "core/engine/Declare.h"
#include "core/engine/Registry.h"

namespace cordage::objects {

void addSoundFiler(Registry& registry);
void addFilePlayer(Registry& registry);
void addFileRecorder(Registry& registry);

} // namespace cordage::objects
