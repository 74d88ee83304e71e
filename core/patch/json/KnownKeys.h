#pragma once

#include "core/patch/model/Patch.h"

// People and scripts write "300" for 300, and 1 for true. These give each key that Cordage knows its proper type where
// the meaning is plain. Any other value stays as it is, and the sentences that are returned name its key.
namespace cordage {

std::vector<std::string> conformBoxKeys(Box& box);
std::vector<std::string> conformCanvasKeys(Properties& canvas);

/// Null if the value has no plain meaning as that type.
Property asNumber(const Property& value);
Property asText(const Property& value);

} // namespace cordage
