#include "objects/structure/Structure.h"

#include "core/engine/canvas/Subpatch.h"
#include "objects/Families.h"

namespace cordage::objects {

void addStructure(Registry& registry) {
    registry.beginFamily("structure");
    registry.add(Subpatch::declare());
    addPorts(registry);
    addBlocking(registry);
    addClone(registry);
}

} // namespace cordage::objects
