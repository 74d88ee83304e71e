#include "objects/time/Time.h"

#include "objects/Families.h"

namespace cordage::objects {

void addTime(Registry& registry) {
    registry.beginFamily("time");
    addTimers(registry);
    addStopwatches(registry);
    addControlLine(registry);
    addPipe(registry);
}

} // namespace cordage::objects
