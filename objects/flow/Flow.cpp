#include "objects/flow/Flow.h"

#include "objects/Families.h"

namespace cordage::objects {

void addFlow(Registry& registry) {
    registry.beginFamily("flow");
    addMessageBox(registry);
    addStorage(registry);
    addNamed(registry);
    addOrdering(registry);
    addRouting(registry);
    addGates(registry);
    addPacking(registry);
    addMakeFilename(registry);
    addPrinting(registry);
}

} // namespace cordage::objects
