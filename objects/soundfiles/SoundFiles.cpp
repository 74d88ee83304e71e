#include "objects/soundfiles/SoundFiles.h"

#include "objects/Families.h"

namespace cordage::objects {

void addSoundFiles(Registry& registry) {
    registry.beginFamily("soundfiles");
    addSoundFiler(registry);
    addFilePlayer(registry);
    addFileRecorder(registry);
}

} // namespace cordage::objects
