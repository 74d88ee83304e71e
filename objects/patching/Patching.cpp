#include "objects/patching/Patching.h"

#include "objects/Families.h"
#include "objects/patching/CanvasController.h"

namespace cordage::objects {

void addPatching(Registry& registry) {
    registry.beginFamily("patching");
    registry.add(CanvasController::declare());
    addProgramController(registry);
    addCanvasAccess(registry);
    addUserInput(registry);
}

} // namespace cordage::objects
