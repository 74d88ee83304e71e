#include "core/patch/BoxTraits.h"

#include "core/patch/model/Widgets.h"

#include <algorithm>
#include <array>

namespace cordage {

bool holdsPresetValue(const Box& box) {
    using namespace box_type;
    constexpr std::array types{toggle, slider, knob, radio, number2, number, symbol, list, array};
    return std::ranges::find(types, box.type) != types.end();
}

bool canFollowController(const Box& box) {
    using namespace box_type;
    constexpr std::array types{bang, toggle, slider, knob, radio, number2, number};
    return std::ranges::find(types, box.type) != types.end();
}

std::string captionOf(const Box& box) {
    if (!box.text.empty())
        return box.text;
    for (const char* property : {"label", "name", "send", "receive"})
        if (const std::string_view name = box.properties[property].text(); !name.empty())
            return box.type + " " + std::string(name);
    return box.type;
}

const BoxId* boxMadeOrRemoved(const edit::Step& step) {
    if (const auto* insert = std::get_if<edit::InsertBox>(&step))
        return &insert->box.id;
    if (const auto* replace = std::get_if<edit::ReplaceBox>(&step))
        return &replace->box.id;
    if (const auto* remove = std::get_if<edit::RemoveBox>(&step))
        return &remove->id;
    return nullptr;
}

} // namespace cordage
