#pragma once

#include "core/engine/object/Declare.h"
#include "core/engine/object/Registry.h"

namespace cordage::objects {

/// NaN or an absurd target would spoil every later ramp, so it counts as 0.
inline double usableLevel(double level) {
    return level > -0x1p65 && level < 0x1p65 ? level : 0;
}

void addBlockRamps(Registry& registry);
void addExactRamp(Registry& registry);

} // namespace cordage::objects
