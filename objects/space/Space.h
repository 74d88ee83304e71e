#pragma once

#include "core/engine/object/Registry.h"

namespace cordage::objects {

void addSpace(Registry& registry);

} // namespace cordage::objects
