#include "objects/displays/Displays.h"

#include "objects/Families.h"

namespace cordage::objects {

void addSignalDisplays(Registry& registry) {
    registry.beginFamily("displays");
    addScope(registry);
    addSpectrum(registry);
    addMeter(registry);
}

} // namespace cordage::objects
