#include "gui/canvas/patching/Variables.h"

#include <charconv>

namespace cordage::patching {

namespace {

std::string withVariablesReplaced(std::string_view text, const std::function<std::string(int)>& replacement) {
    std::string result;
    const char* const end = text.data() + text.size();
    for (const char* at = text.data(); at != end;) {
        unsigned short variable = 0;
        const auto number = std::from_chars(at + 1, end, variable);
        if (*at == '$' && number.ec == std::errc()) {
            result += replacement(variable);
            at = number.ptr;
            continue;
        }
        if (*at == '\\' && at + 1 != end)
            result += *at++;
        result += *at++;
    }
    return result;
}

} // namespace

void replaceVariables(Patch& patch, const std::function<std::string(int)>& replacement) {
    for (Box& box : patch.boxes) {
        if (box.type == box_type::object || box.type == box_type::subpatch)
            box.text = withVariablesReplaced(box.text, replacement);
        for (const std::string_view name : {"send", "receive", "label", "name"})
            if (const std::string_view text = box.properties[name].text(); !text.empty())
                box.properties.set(name, withVariablesReplaced(text, replacement));
        if (box.patch) {
            auto inner = std::make_shared<Patch>(*box.patch);
            replaceVariables(*inner, replacement);
            box.patch = std::move(inner);
        }
    }
}

} // namespace cordage::patching
