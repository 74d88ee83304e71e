#include "objects/instruments/Instruments.h"

namespace cordage::objects {

void addInstruments(Registry& registry) {
    registry.beginFamily("instruments");
    addEnvelope(registry);
    addPinkNoise(registry);
    addMixers(registry);
    addMidiVoices(registry);
    addSoundObject(registry);
}

} // namespace cordage::objects
