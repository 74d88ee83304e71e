#include "objects/waves/Waves.h"

#include "objects/Families.h"

namespace cordage::objects {

void addWaves(Registry& registry) {
    registry.beginFamily("waves");
    addBandLimitedOscillators(registry);
    addLowFrequencyOscillator(registry);
    addSineBank(registry);
    addWavetablePlayer(registry);
    addCycleLookup(registry);
}

} // namespace cordage::objects
