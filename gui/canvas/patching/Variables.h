#pragma once

#include "core/patch/model/Patch.h"

#include <functional>

namespace cordage::patching {

/// Rewrites each `$N` that takes its value from the enclosing file: in objects and widgets, through all subpatches.
void replaceVariables(Patch& patch, const std::function<std::string(int)>& replacement);

} // namespace cordage::patching
