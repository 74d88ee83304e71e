#pragma once

#include "core/engine/Host.h"

namespace cordage {

struct FoundBox {
    Address address;
    std::string caption;
    /// The boxes around it, from the outside in. Empty at the top.
    std::string place;

    bool operator==(const FoundBox&) const = default;
};

/// The first boxes, at any depth, whose text, label or names contain `query` in any case. Of an abstraction that is
/// used many times, only the first copy is searched.
std::vector<FoundBox> findBoxes(const Canvas& canvas, std::string_view query, std::size_t most);

} // namespace cordage
