#include "gui/model/KnownState.h"

#include <map>
#include <unordered_map>

#include "core/patch/model/Edit.h"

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

/// One Edit for each canvas, since a step costs a search unless it is one of many.
void replaceBoxes(Patch& patch, std::vector<std::pair<CanvasPath, Box>> boxes) {
    std::map<CanvasPath, std::vector<Box>> byCanvas;
    for (auto& [path, box] : boxes)
        byCanvas[{path.begin(), path.end() - 1}].push_back(std::move(box));
    for (auto& [path, replacements] : byCanvas) {
        const Patch* canvas = patch.canvas(path);
        if (canvas == nullptr)
            continue;
        const auto present = boxesById(*canvas);
        Edit change{path, {}};
        for (Box& box : replacements)
            if (present.contains(box.id))
                change.steps.emplace_back(edit::ReplaceBox{std::move(box)});
        if (!change.steps.empty())
            apply(patch, change);
    }
}

} // namespace

const Box* boxAt(const Patch& patch, const CanvasPath& path) {
    const Patch* canvas = path.empty() ? nullptr : patch.canvas({path.begin(), path.end() - 1});
    return canvas != nullptr ? canvas->find(path.back()) : nullptr;
}

KnownState KnownState::updated(Patch later, report::State report) const {
    const Patch before = report.whole && report.copysOwn.empty() ? Patch() : addedTo(later);
    Patch full = report.whole ? std::move(*report.whole) : before;
    replaceBoxes(full, std::move(report.boxes));
    std::vector<std::pair<CanvasPath, Box>> defaults;
    for (CanvasPath& path : report.copysOwn)
        if (const Box* box = boxAt(before, path))
            defaults.emplace_back(std::move(path), *box);
    replaceBoxes(full, std::move(defaults));
    return {std::move(later), std::move(full)};
}

Patch KnownState::addedTo(Patch later) const {
    return with.boxes.empty() ? later : mergeState(std::move(later), without, with);
}

} // namespace cordage
