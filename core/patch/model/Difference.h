#pragma once

#include "core/patch/model/Edit.h"

// Turns one canvas into another while keeping as many of its boxes as possible, so that they keep their state.
namespace cordage {

/// For each wanted box, the present box that can stay as it, or null. Ids are only a hint, because a .pd file has none.
/// The contents of subpatches are not compared.
std::vector<const Box*> matchBoxes(const Patch& present, const Patch& wanted);

/// The result is `wanted`, in the same order, but for ids and the contents of the subpatches that stay.
std::vector<edit::Step> stepsBetween(const Patch& present, const Patch& wanted);

} // namespace cordage
