#include "objects/sampling/Sampling.h"

#include "objects/Families.h"

namespace cordage::objects {

void addSampling(Registry& registry) {
    registry.beginFamily("signal tables");
    addTableStreams(registry);
    addTableLookups(registry);
    addLoopPhasor(registry);
}

} // namespace cordage::objects
