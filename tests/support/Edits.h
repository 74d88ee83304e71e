#pragma once

#include "core/patch/model/Edit.h"
#include "core/patch/pd/PdRecord.h"

namespace cordage::test {

inline Box boxOf(const std::string& id, std::string_view text) {
    Box box = boxFromText(text);
    box.id = id;
    return box;
}

inline std::vector<edit::Step> pasting(const Patch& patch) {
    std::vector<edit::Step> steps;
    for (const Box& box : patch.boxes)
        steps.emplace_back(edit::InsertBox{box});
    for (const Cord& cord : patch.cords)
        steps.emplace_back(edit::InsertCord{cord});
    return steps;
}

} // namespace cordage::test
