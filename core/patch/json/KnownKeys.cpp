#include "core/patch/json/KnownKeys.h"

#include "core/message/Text.h"
#include "core/patch/model/Widgets.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <fmt/format.h>

namespace cordage {
namespace {

enum class Type { Number, Flag, Text, Samples, Numbers, Texts, Object, Objects };

struct Key {
    std::string_view name;
    Type type;
    /// How many Numbers there must be; 0 for any.
    std::size_t count = 0;
    /// Those inside an Object, or inside each of Objects.
    std::span<const Key> keys{};
};

constexpr auto messageKeys = std::to_array<Key>({
    {"usage", Type::Text},
    {"description", Type::Text},
    {"example", Type::Text},
});
constexpr auto describedKeys = std::to_array<Key>({
    {"name", Type::Text},
    {"description", Type::Text},
    {"messages", Type::Objects, 0, messageKeys},
});
constexpr auto aboutKeys = std::to_array<Key>({
    {"title", Type::Text},
    {"summary", Type::Text},
    {"liveInput", Type::Flag},
    {"family", Type::Text},
    {"example", Type::Text},
    {"arguments", Type::Objects, 0, describedKeys},
    {"inlets", Type::Objects, 0, describedKeys},
    {"outlets", Type::Objects, 0, describedKeys},
});
constexpr auto presetKeys = std::to_array<Key>({
    {"name", Type::Text},
    {"values", Type::Object},
});
constexpr auto canvasKeys = std::to_array<Key>({
    {"window", Type::Numbers, 4},
    {"open", Type::Flag},
    {"name", Type::Text},
    {"graphOnParent", Type::Flag},
    {"hideName", Type::Flag},
    {"graphSize", Type::Numbers, 2},
    {"graphOrigin", Type::Numbers, 2},
    {"range", Type::Numbers, 4},
    {"xticks", Type::Text},
    {"yticks", Type::Text},
    {"xlabel", Type::Text},
    {"ylabel", Type::Text},
    {"about", Type::Object, 0, aboutKeys},
    {"dialect", Type::Text},
    {"fontSize", Type::Number},
    {"declare", Type::Texts},
    {"presets", Type::Objects, 0, presetKeys},
    {"structs", Type::Texts},
});
/// Beside those that each widget declares.
constexpr auto boxKeys = std::to_array<Key>({
    {"samples", Type::Samples},
    {"presentation", Type::Numbers, 2},
    {"contents", Type::Text},
    {"program", Type::Text},
    {"saved", Type::Texts},
    {"inside", Type::Object},
    {"controllers", Type::Object},
    {"poles", Type::Numbers},
    {"zeros", Type::Numbers},
    {"draggedFrom", Type::Text},
    {"data", Type::Texts},
    {"preset", Type::Flag},
    {"controller", Type::Number},
    {"channel", Type::Number},
    {"position", Type::Number},
});

using Faults = std::vector<std::string>;

template <class T> bool isOfType(const Property& property) {
    return std::holds_alternative<T>(property.value());
}

std::string lowerCase(std::string_view text) {
    std::string lower(text);
    for (char& letter : lower)
        letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
    return lower;
}

Property asFlag(const Property& value) {
    if (const std::string word = lowerCase(value.text()); word == "true" || word == "false")
        return word == "true";
    const double number = asNumber(value).number(-1);
    return number == 0 || number == 1 ? Property(number == 1) : Property();
}

template <class Convert> Property asListOf(const Property& value, Convert convert) {
    Property::List items = isOfType<Property::List>(value) ? value.list() : Property::List{value};
    for (Property& item : items)
        if (item = convert(item); item.isNull())
            return {};
    return items;
}

void conform(Properties& properties, std::span<const Key> keys, const std::string& path, Faults& faults);

/// Returns the value as it should be, and its type in words.
std::pair<Property, std::string> convert(const Property& value, const Key& key, const std::string& path,
                                         Faults& faults) {
    const auto asObject = [&](const Property& object) {
        Properties fields = object.fields();
        conform(fields, key.keys, fmt::format("{}{}.", path, key.name), faults);
        return isOfType<Properties>(object) ? Property(std::move(fields)) : Property();
    };
    switch (key.type) {
    case Type::Number: return {asNumber(value), "a number"};
    case Type::Flag: return {asFlag(value), "true or false"};
    case Type::Text: return {asText(value), "a string"};
    case Type::Samples: return {isOfType<Property::Samples>(value) ? value : Property(), "a list of numbers"};
    case Type::Texts: return {asListOf(value, asText), "a list of strings"};
    case Type::Object: return {asObject(value), "an object in braces"};
    case Type::Objects: return {asListOf(value, asObject), "a list of objects in braces"};
    case Type::Numbers: break;
    }
    if (key.count == 0)
        return {asListOf(value, asNumber), "a list of numbers"};
    return {value.list().size() == key.count ? asListOf(value, asNumber) : Property(),
            fmt::format("a list of {} numbers", key.count)};
}

/// Returns whether the key is there, with its proper type.
bool conform(Properties& properties, const Key& key, const std::string& path, Faults& faults) {
    if (properties[key.name].isNull())
        return false;
    auto [value, type] = convert(properties[key.name], key, path, faults);
    if (value.isNull()) {
        faults.push_back(fmt::format("\"{}{}\" must be {}", path, key.name, type));
        return false;
    }
    properties.set(key.name, std::move(value));
    return true;
}

void conform(Properties& properties, std::span<const Key> keys, const std::string& path, Faults& faults) {
    for (const Key& key : keys)
        conform(properties, key, path, faults);
}

void conformWidgetProperty(Box& box, const WidgetProperty& declared, Faults& faults) {
    using Kind = WidgetProperty::Kind;
    const std::string_view name = declared.name;
    const bool isNumber = declared.kind == Kind::Number || declared.kind == Kind::Integer;
    const Type type = isNumber ? Type::Number : declared.kind == Kind::Flag ? Type::Flag : Type::Text;
    if (!conform(box.properties, Key{name, type}, {}, faults))
        return;
    const Property& value = box.properties[name];
    if (declared.kind == Kind::Integer && (value.number() < declared.least || value.number() > declared.most)) {
        faults.push_back(fmt::format("\"{}\" must be from {} to {}", name, declared.least, declared.most));
    } else if (declared.kind == Kind::Colour && widgetText(box, name) != value.text()) {
        faults.push_back(fmt::format("\"{}\" must be a colour such as \"#ff8000\"", name));
    } else if (declared.kind == Kind::Choice) {
        const std::string choice = lowerCase(value.text());
        if (std::ranges::find(declared.choices, choice) != declared.choices.end())
            return box.properties.set(name, choice);
        std::string choices;
        for (const std::string_view each : declared.choices)
            choices += fmt::format("{}\"{}\"", choices.empty() ? "" : ", ", each);
        faults.push_back(fmt::format("\"{}\" must be one of {}", name, choices));
    }
}

} // namespace

Property asNumber(const Property& value) {
    if (isOfType<double>(value))
        return value;
    if (isOfType<bool>(value))
        return value.flag() ? 1 : 0;
    const std::optional<double> number = parseNumber(value.text());
    return number && std::isfinite(*number) ? Property(*number) : Property();
}

Property asText(const Property& value) {
    if (isOfType<double>(value))
        return formatNumber(value.number(), Digits::All);
    return isOfType<std::string>(value) ? value : Property();
}

std::vector<std::string> conformBoxKeys(Box& box) {
    Faults faults;
    if (box.properties.entries().empty())
        return faults;
    const WidgetType* widget = widgetType(box.type);
    // A type from a later version may mean anything by its keys.
    constexpr std::array plainTypes{box_type::object, box_type::subpatch, box_type::message, box_type::comment,
                                    box_type::scalar};
    if (widget == nullptr && std::ranges::count(plainTypes, box.type) == 0)
        return faults;
    conform(box.properties, boxKeys, {}, faults);
    // The width and height of a display, or the points of an array.
    if (box.type == box_type::object)
        conform(box.properties,
                isOfType<Property::List>(box.properties["size"]) ? Key{"size", Type::Numbers, 2}
                                                                 : Key{"size", Type::Number},
                {}, faults);
    if (widget != nullptr)
        for (const WidgetProperty& declared : widget->properties)
            conformWidgetProperty(box, declared, faults);
    return faults;
}

std::vector<std::string> conformCanvasKeys(Properties& canvas) {
    Faults faults;
    conform(canvas, canvasKeys, {}, faults);
    return faults;
}

} // namespace cordage
