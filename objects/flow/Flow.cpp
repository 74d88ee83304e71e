#include "objects/flow/Flow.h"

#include "objects/Families.h"

namespace cordage::objects {

void addFlow(Registry& registry) {
    registry.beginFamily("flow");
    addGates(registry);
}

} // namespace cordage::objects
