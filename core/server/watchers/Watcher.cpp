#include "core/server/watchers/Watcher.h"

namespace cordage {

bool EditNotice::replaces(const Address& inner) const {
    if (inner.path.size() <= address.path.size() || !isWithin(inner, address))
        return false;
    const BoxId& ancestor = inner.path[address.path.size()];
    return std::ranges::any_of(steps, [&](const edit::Step& step) {
        const BoxId* id = boxMadeOrRemoved(step);
        return id != nullptr && *id == ancestor;
    });
}

} // namespace cordage
