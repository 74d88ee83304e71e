#pragma once

#include "core/engine/object/Registry.h"

namespace cordage::objects {

void addFileHandles(Registry& registry);
void addFileQueries(Registry& registry);
void addFileChanges(Registry& registry);
void addFileNames(Registry& registry);

} // namespace cordage::objects
