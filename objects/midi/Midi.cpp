#include "objects/midi/Midi.h"

#include "objects/Families.h"

namespace cordage::objects {

void addMidi(Registry& registry) {
    registry.beginFamily("midi");
    addMidiInputs(registry);
    addMidiOutputs(registry);
}

} // namespace cordage::objects
