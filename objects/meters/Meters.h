#pragma once

#include "core/engine/object/Declare.h"
#include "core/engine/object/Registry.h"

namespace cordage::objects {

/// One channel gives a float, and several give a list.
void sendChannels(Outlet& outlet, std::span<const float> values);

void addSnapshots(Registry& registry);
void addDetectors(Registry& registry);

} // namespace cordage::objects
