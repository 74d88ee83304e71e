#include "objects/buses/Buses.h"

#include "objects/Families.h"

namespace cordage::objects {

void addBuses(Registry& registry) {
    registry.beginFamily("signal routing");
    addDeviceChannels(registry);
    addSnakes(registry);
    addNamedBuses(registry);
}

} // namespace cordage::objects
