#include "objects/analysis/Analysis.h"

#include "objects/Families.h"

namespace cordage::objects {

void addAnalysis(Registry& registry) {
    registry.beginFamily("analysis");
    addSigmund(registry);
    addFiddle(registry);
    addPique(registry);
    addBonk(registry);
}

} // namespace cordage::objects
