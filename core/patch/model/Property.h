#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace cordage {

class Property;

/// Named values, kept sorted by name so that a saved file does not depend on the order of edits.
class Properties {
public:
    using Entry = std::pair<std::string, Property>;

    /// The null Property if the name is absent.
    const Property& operator[](std::string_view name) const;
    /// Setting null removes the name.
    void set(std::string_view name, Property value);
    const std::vector<Entry>& entries() const { return entries_; }
    bool operator==(const Properties& other) const;

private:
    std::vector<Entry> entries_;
};

/// Any JSON value, so that keys this version does not know survive a save.
class Property {
public:
    using List = std::vector<Property>;
    /// An array's contents. They are shared because they can run to millions of points.
    using Samples = std::shared_ptr<const std::vector<float>>;
    using Value = std::variant<std::monostate, bool, double, std::string, List, Properties, Samples>;

    Property() = default;
    Property(bool value);
    Property(int value);
    Property(double value);
    Property(const char* value);
    Property(std::string value);
    Property(List value);
    Property(Properties value);
    Property(Samples value);

    bool isNull() const { return value_.index() == 0; }
    /// Each of these gives the fallback, or an empty value, if the property is absent or of another type.
    bool flag(bool fallback = false) const;
    double number(double fallback = 0) const;
    std::string_view text(std::string_view fallback = {}) const;
    const List& list() const;
    const Properties& fields() const;
    Samples samples() const;

    const Value& value() const { return value_; }
    bool operator==(const Property& other) const;

private:
    Value value_;
};

} // namespace cordage
