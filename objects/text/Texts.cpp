#include "objects/text/Texts.h"

#include "objects/Families.h"

namespace cordage::objects {

void addTexts(Registry& registry) {
    registry.beginFamily("text");
    addTextHolders(registry);
    addTextAccess(registry);
    addTextSearch(registry);
    addTextSequence(registry);
}

} // namespace cordage::objects
