#pragma once

#include "core/engine/object/Declare.h"
#include "core/engine/object/Registry.h"

namespace cordage::objects {

void addInstruments(Registry& registry);

void addEnvelope(Registry& registry);
void addPinkNoise(Registry& registry);
void addMixers(Registry& registry);
void addMidiVoices(Registry& registry);
void addSoundObject(Registry& registry);

} // namespace cordage::objects
