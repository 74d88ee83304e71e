#include "gui/model/KnownState.h"

#include <unordered_map>

namespace cordage {
namespace {

void mergeState(Properties& later, const Properties& without, const Properties& with) {
    for (const Properties* source : {&without, &with})
        for (const auto& [name, value] : source->entries())
            if (later[name] == without[name])
                later.set(name, with[name]);
}

std::unordered_map<std::string_view, const Box*> boxesById(const Patch& patch) {
    std::unordered_map<std::string_view, const Box*> boxes;
    for (const Box& box : patch.boxes)
        boxes.emplace(box.id, &box);
    return boxes;
}

Patch mergeState(Patch later, const Patch& without, const Patch& with) {
    mergeState(later.properties, without.properties, with.properties);
    auto plainBoxes = boxesById(without);
    auto fullBoxes = boxesById(with);
    for (Box& box : later.boxes) {
        const Box* plain = plainBoxes[box.id];
        const Box* full = fullBoxes[box.id];
        if (plain == nullptr || full == nullptr || box.type != plain->type)
            continue;
        if (box.patch && plain->patch && full->patch)
            box.patch = std::make_shared<const Patch>(mergeState(*box.patch, *plain->patch, *full->patch));
        if (box.text == plain->text) {
            box.text = full->text;
            mergeState(box.properties, plain->properties, full->properties);
        }
    }
    return later;
}

} // namespace

Patch KnownState::addedTo(Patch later) const {
    return with.boxes.empty() ? later : mergeState(std::move(later), without, with);
}

} // namespace cordage
