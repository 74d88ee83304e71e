#include "objects/meters/Meters.h"

#include "objects/Families.h"

namespace cordage::objects {

void addMeters(Registry& registry) {
    registry.beginFamily("meters");
    addSnapshots(registry);
    addDetectors(registry);
}

} // namespace cordage::objects
