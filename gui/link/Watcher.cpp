#include "gui/link/Watcher.h"

#include "gui/link/Addresses.h"

namespace cordage {

const BoxId* boxMadeOrRemoved(const edit::Step& step) {
    if (const auto* insert = std::get_if<edit::InsertBox>(&step))
        return &insert->box.id;
    if (const auto* replace = std::get_if<edit::ReplaceBox>(&step))
        return &replace->box.id;
    if (const auto* remove = std::get_if<edit::RemoveBox>(&step))
        return &remove->id;
    return nullptr;
}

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
