#include "objects/scores/Scores.h"

namespace cordage::objects {

void addScores(Registry& registry) {
    registry.beginFamily("scores");
    addMidiSequencer(registry);
    addLSystem(registry);
    addCsv(registry);
}

} // namespace cordage::objects
