#include "core/patch/model/Patch.h"

#include <algorithm>
#include <charconv>
#include <cstdint>

namespace cordage {

bool Box::operator==(const Box& other) const {
    return id == other.id && type == other.type && text == other.text && at == other.at && width == other.width &&
           properties == other.properties && (patch == other.patch || (patch && other.patch && *patch == *other.patch));
}

const Box* Patch::find(std::string_view id) const {
    const auto box = std::ranges::find(boxes, id, &Box::id);
    return box != boxes.end() ? &*box : nullptr;
}

const Patch* Patch::canvas(const CanvasPath& path) const {
    const Patch* inner = this;
    for (const BoxId& id : path) {
        const Box* box = inner->find(id);
        if (box == nullptr || !box->patch)
            return nullptr;
        inner = box->patch.get();
    }
    return inner;
}

BoxId Patch::unusedId() const {
    // One past the highest, so that callers who need several can count on from it.
    std::uint64_t highest = 0;
    for (const Box& box : boxes) {
        std::uint32_t number = 0;
        if (box.id.starts_with('b'))
            std::from_chars(box.id.data() + 1, box.id.data() + box.id.size(), number);
        highest = std::max<std::uint64_t>(highest, number);
    }
    BoxId id;
    do {
        id = 'b' + std::to_string(++highest);
    } while (highest > UINT32_MAX && find(id) != nullptr);
    return id;
}

} // namespace cordage
