#pragma once

#include "core/engine/object/Declare.h"
#include "core/engine/object/Registry.h"

namespace cordage::objects {

void addSoundFiler(Registry& registry);
void addFilePlayer(Registry& registry);
void addFileRecorder(Registry& registry);

} // namespace cordage::objects
