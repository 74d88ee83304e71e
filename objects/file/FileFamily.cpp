#include "objects/file/FileFamily.h"

#include "objects/Families.h"

namespace cordage::objects {

void addFiles(Registry& registry) {
    registry.beginFamily("file");
    addFileHandles(registry);
    addFileQueries(registry);
    addFileChanges(registry);
    addFileNames(registry);
}

} // namespace cordage::objects
