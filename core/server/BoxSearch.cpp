#include "core/server/BoxSearch.h"

#include "core/engine/canvas/Canvas.h"
#include "core/patch/BoxTraits.h"

#include <algorithm>
#include <unordered_set>

namespace cordage {
namespace {

class BoxFinder {
public:
    BoxFinder(std::string_view query, std::size_t most) : query_(query), most_(most) {}

    void search(const Canvas& canvas, const std::string& place) {
        for (const auto& object : canvas.objects())
            if (found.size() < most_ && matches(object->box()))
                found.push_back({addressOf(*object), captionOf(object->box()), place});
        for (const auto& object : canvas.objects()) {
            if (object->canvases().empty() || found.size() == most_)
                continue;
            const Canvas& inner = *object->canvases().front();
            if (!inner.isFile() || files_.insert(inner.scope().file).second)
                search(inner, place + (place.empty() ? "" : " › ") + captionOf(object->box()));
        }
    }

    std::vector<FoundBox> found;

private:
    bool occursIn(std::string_view text) const {
        const auto lower = [](char letter) { return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter; };
        return !std::ranges::search(text, query_, {}, lower, lower).empty();
    }

    bool matches(const Box& box) const {
        constexpr std::array names{"label", "name", "send", "receive"};
        return occursIn(box.text.empty() ? box.type : box.text) ||
               std::ranges::any_of(names, [&](const char* name) { return occursIn(box.properties[name].text()); });
    }

    std::string_view query_;
    std::size_t most_;
    std::unordered_set<std::string_view> files_;
};

} // namespace

std::vector<FoundBox> findBoxes(const Canvas& canvas, std::string_view query, std::size_t most) {
    BoxFinder finder(query, most);
    finder.search(canvas, {});
    return std::move(finder.found);
}

} // namespace cordage
