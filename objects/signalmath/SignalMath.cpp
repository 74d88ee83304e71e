#include "objects/signalmath/SignalMath.h"

#include "objects/Families.h"

namespace cordage::objects {

void addSignalMath(Registry& registry) {
    registry.beginFamily("signal math");
    addSignalOperators(registry);
    addSignalFunctions(registry);
}

} // namespace cordage::objects
