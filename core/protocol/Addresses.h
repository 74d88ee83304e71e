#pragma once

#include "core/engine/object/Host.h"

#include <algorithm>

namespace cordage {

/// Whether `inner` is `outer` itself, or lies inside it at any depth.
inline bool isWithin(const Address& inner, const Address& outer) {
    return inner.patch == outer.patch && inner.path.size() >= outer.path.size() &&
           std::equal(outer.path.begin(), outer.path.end(), inner.path.begin());
}

/// The part of `inner` that lies below `outer`.
inline std::vector<std::string> pathBelow(const Address& inner, const Address& outer) {
    return {inner.path.begin() + static_cast<std::ptrdiff_t>(outer.path.size()), inner.path.end()};
}

inline Address childOf(Address address, std::string id) {
    address.path.push_back(std::move(id));
    return address;
}

/// For a box, this is its canvas.
inline Address parentOf(Address address) {
    if (!address.path.empty())
        address.path.pop_back();
    return address;
}

} // namespace cordage
