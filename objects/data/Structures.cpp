#include "objects/data/Structures.h"

#include "objects/Families.h"

namespace cordage::objects {

void addDataStructures(Registry& registry) {
    registry.beginFamily("data");
    addScalarBoxes(registry);
    addPointers(registry);
    addFieldAccess(registry);
    addShapes(registry);
    addPlot(registry);
}

} // namespace cordage::objects
