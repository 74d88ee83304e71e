#include "core/patch/PresetList.h"

#include <algorithm>

namespace cordage {
namespace {

std::string_view presetName(const Property& preset) {
    return preset.fields()["name"].text();
}

Property withField(const Property& preset, std::string_view field, Property value) {
    Properties fields = preset.fields();
    fields.set(field, std::move(value));
    return fields;
}

} // namespace

std::vector<std::string> PresetList::names() const {
    std::vector<std::string> names;
    for (const Property& preset : presets_)
        names.emplace_back(presetName(preset));
    return names;
}

const Properties* PresetList::find(std::string_view name) const {
    const std::size_t index = indexOf(name);
    return index < presets_.size() ? &presets_[index].fields()["values"].fields() : nullptr;
}

void PresetList::store(std::string_view name, Properties values) {
    const std::size_t index = indexOf(name);
    if (index == presets_.size())
        presets_.push_back(withField({}, "name", std::string(name)));
    presets_[index] = withField(presets_[index], "values", std::move(values));
}

void PresetList::remove(std::string_view name) {
    std::erase_if(presets_, [&](const Property& preset) { return presetName(preset) == name; });
}

void PresetList::rename(std::string_view name, std::string_view newName) {
    if (const std::size_t index = indexOf(name); index < presets_.size() && find(newName) == nullptr)
        presets_[index] = withField(presets_[index], "name", std::string(newName));
}

std::size_t PresetList::indexOf(std::string_view name) const {
    return static_cast<std::size_t>(std::ranges::find(presets_, name, presetName) - presets_.begin());
}

} // namespace cordage
