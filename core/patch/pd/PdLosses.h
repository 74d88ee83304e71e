#pragma once

#include "core/patch/model/Patch.h"

namespace cordage {

/// What saving as .pd would lose, one sentence for each kind of loss. Empty if a .pd file can hold all of the patch.
std::vector<std::string> lostInPd(const Patch& patch);

} // namespace cordage
