#include "objects/math/Math.h"

#include "objects/Families.h"

namespace cordage::objects {

void addMath(Registry& registry) {
    registry.beginFamily("math");
    addOperators(registry);
    addFunctions(registry);
    addRandom(registry);
}

} // namespace cordage::objects
