#include "objects/filters/Filters.h"

#include "objects/Families.h"

namespace cordage::objects {

void addFilters(Registry& registry) {
    registry.beginFamily("filters");
    addOnePoleFilters(registry);
    addResonators(registry);
    addRawFilters(registry);
    addLadderFilter(registry);
    addQuadratureFilters(registry);
    addClassicFilters(registry);
    addPoleZeroFilter(registry);
}

} // namespace cordage::objects
