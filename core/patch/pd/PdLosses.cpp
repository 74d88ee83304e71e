#include "core/patch/pd/PdLosses.h"

#include "core/message/Text.h"
#include "core/patch/Formats.h"
#include "core/patch/model/Widgets.h"

#include <algorithm>
#include <fmt/format.h>
#include <map>

namespace cordage {
namespace {

bool isOneOf(std::string_view name, std::initializer_list<std::string_view> names) {
    return std::ranges::find(names, name) != names.end();
}

bool pdKeepsCanvasProperty(std::string_view name, bool isTop) {
    if (isOneOf(name, {"window", "graphOnParent", "hideName", "graphSize", "graphOrigin", "range"}) ||
        std::ranges::find(graphMarks, name) != graphMarks.end())
        return true;
    return isTop ? isOneOf(name, {"dialect", "fontSize", "declare", "structs"}) : isOneOf(name, {"open", "name"});
}

bool pdKeepsBoxProperty(const Box& box, std::string_view name, const Property& value) {
    if (isOneOf(name, {"samples", "contents", "saved", "data"}))
        return true;
    if (const WidgetType* widget = widgetType(box.type))
        return widget->find(name) != nullptr || (box.type == box_type::slider && name == "position");
    return name == "size" && value.number() > 0;
}

bool usesDollarZero(std::string_view text) {
    return std::ranges::any_of(parseAtoms(text), [](const Atom& atom) {
        return atom == Atom::dollar(0) || atom.dollarPattern().text().find("$0") != std::string_view::npos;
    });
}

class LossFinder {
public:
    std::vector<std::string> find(const Patch& patch) {
        fromPd_ = patch.properties["dialect"].text() == "pd";
        canvas(patch, "");
        std::vector<std::string> sentences;
        for (const auto& [loss, places] : losses_)
            sentences.push_back(places.count > 1
                                    ? fmt::format("{} ({} and {} more)", loss, places.first, places.count - 1)
                                    : fmt::format("{} ({})", loss, places.first));
        return sentences;
    }

private:
    struct Places {
        std::string first;
        int count = 0;
    };

    void note(const std::string& loss, const std::string& place) {
        ++losses_.try_emplace(loss, Places{place}).first->second.count;
    }

    void canvas(const Patch& patch, const std::string& path) {
        for (const auto& [name, value] : patch.properties.entries())
            if (!pdKeepsCanvasProperty(name, path.empty()))
                note(fmt::format("The patch's \"{}\" will be dropped", name),
                     path.empty() ? "the top level" : "inside box " + path);
        const std::string prefix = path.empty() ? path : path + '/';
        for (const Box& box : patch.boxes) {
            inspect(box, "box " + prefix + box.id);
            if (box.patch)
                canvas(*box.patch, prefix + box.id);
        }
        for (const Cord& cord : patch.cords)
            for (const auto& [name, value] : cord.properties.entries())
                note(fmt::format("A cord's \"{}\" will be dropped", name), "from box " + prefix + cord.from.box);
    }

    void inspect(const Box& box, const std::string& place) {
        using namespace box_type;
        if (box.type == knob)
            note("A knob will become a slider", place);
        else if (box.type == keyboard ||
                 (widgetType(box.type) == nullptr && !isOneOf(box.type, {object, message, comment, subpatch, scalar})))
            note(fmt::format("A {} will become an object that Pd cannot make", box.type), place);
        if (box.type == comment && box.text.find('\n') != std::string::npos)
            note("Line breaks in a comment will become spaces", place);
        if (box.type == message && !fromPd_ && usesDollarZero(box.text))
            note("$0 in a message box will be 0", place);
        for (const auto& [name, value] : box.properties.entries())
            if (!pdKeepsBoxProperty(box, name, value))
                note(fmt::format("A box's \"{}\" will be dropped", name), place);
    }

    std::map<std::string, Places> losses_;
    bool fromPd_ = false;
};

} // namespace

std::vector<std::string> lostInPd(const Patch& patch) {
    return LossFinder().find(patch);
}

} // namespace cordage
