#include "core/server/StrokeMemory.h"

#include "core/engine/data/Handover.h"
#include "objects/array/ArrayOwner.h"
#include "objects/data/RecordText.h"
#include "objects/data/Scalar.h"

#include <algorithm>

namespace cordage {
namespace {

constexpr std::string_view replaceText = "replace-text";

/// With all its digits, which the box's window does not show.
std::string textIn(Object& box) {
    const Properties data = dataOf(box);
    return std::string(data["contents"].text(data["program"].text()));
}

} // namespace

void StrokeMemory::draw(Object& box, const Message& gesture) {
    if (auto* owner = dynamic_cast<objects::ArrayOwner*>(&box)) {
        const auto points = owner->array().samples();
        const auto indexAt = [&](std::size_t position) {
            const int index = std::max(0, toInt(atomAt(gesture.arguments, position).number()));
            return std::min(static_cast<std::size_t>(index), points.size() - 1);
        };
        const auto [first, last] = std::minmax({indexAt(0), indexAt(2)});
        const auto run = points.subspan(first, last - first + 1);
        runs_.push_back({first, {run.begin(), run.end()}});
    } else if (const auto* scalar = dynamic_cast<objects::Scalar*>(&box); scalar != nullptr && scalar_.empty()) {
        scalar_ = objects::writeScalar(*scalar->datum());
    } else if (gesture.selector == replaceText) {
        text_ = textIn(box);
    }
    box.gesture(gesture);
}

void StrokeMemory::flip(Object& box) {
    if (auto* owner = dynamic_cast<objects::ArrayOwner*>(&box)) {
        const auto points = owner->array().edit();
        std::ranges::reverse(runs_);
        for (Run& run : runs_)
            std::ranges::swap_ranges(run.points, points.subspan(std::min(run.onset, points.size())));
    } else if (const auto* scalar = dynamic_cast<objects::Scalar*>(&box)) {
        const Atoms earlier = std::exchange(scalar_, objects::writeScalar(*scalar->datum()));
        box.gesture({Symbol("restore"), earlier});
    } else if (text_) {
        const Atom earlier(Symbol(std::exchange(*text_, textIn(box))));
        box.gesture({Symbol(replaceText), {&earlier, 1}});
    }
}

} // namespace cordage
