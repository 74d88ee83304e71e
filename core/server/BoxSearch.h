#pragma once

#include "core/protocol/Values.h"

namespace cordage {

/// The first boxes, at any depth, whose text, label or names contain `query` in any case. Of an abstraction that is
/// used many times, only the first copy is searched.
std::vector<FoundBox> findBoxes(const Canvas& canvas, std::string_view query, std::size_t most);

} // namespace cordage
