#include "objects/ramps/Ramps.h"

#include "objects/Families.h"

namespace cordage::objects {

void addRamps(Registry& registry) {
    registry.beginFamily("ramps");
    addBlockRamps(registry);
    addExactRamp(registry);
}

} // namespace cordage::objects
