#include "objects/list/Lists.h"

#include "objects/Families.h"

namespace cordage::objects {

void addLists(Registry& registry) {
    registry.beginFamily("list");
    addListJoining(registry);
    addListTools(registry);
    addChoice(registry);
}

} // namespace cordage::objects
