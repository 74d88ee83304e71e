#include "objects/widgets/WidgetFamily.h"

#include "core/engine/object/Registry.h"
#include "objects/Families.h"

namespace cordage::objects {

void addWidgets(Registry& registry) {
    registry.beginFamily("widgets");
    addButtons(registry);
    addFaders(registry);
    addRadios(registry);
    addKeyboard(registry);
    addDisplays(registry);
    addAtomBoxes(registry);
}

} // namespace cordage::objects
