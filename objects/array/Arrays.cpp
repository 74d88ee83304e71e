#include "objects/array/Arrays.h"

#include "objects/Families.h"

namespace cordage::objects {

void addArrays(Registry& registry) {
    registry.beginFamily("array");
    addArrayOwners(registry);
    addArrayFunctions(registry);
    addTableAccess(registry);
}

} // namespace cordage::objects
