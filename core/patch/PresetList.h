#pragma once

#include "core/patch/model/Property.h"

namespace cordage {

/// The named snapshots that a file keeps in its property `presets`, in the order they were first stored.
class PresetList {
public:
    static constexpr const char* property = "presets";

    explicit PresetList(const Properties& file) : presets_(file[property].list()) {}

    std::vector<std::string> names() const;
    /// Null if there is none of that name.
    const Properties* find(std::string_view name) const;
    /// Takes the place of one of the same name.
    void store(std::string_view name, Properties values);
    void remove(std::string_view name);
    /// Does nothing if the new name is taken.
    void rename(std::string_view name, std::string_view newName);

    /// Null when there are none.
    Property toProperty() const { return presets_.empty() ? Property() : presets_; }

private:
    std::size_t indexOf(std::string_view name) const;

    Property::List presets_;
};

} // namespace cordage
