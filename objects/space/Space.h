#pragma once

#include "core/engine/Registry.h"

namespace cordage::objects {

void addSpace(Registry& registry);

} // namespace cordage::objects
