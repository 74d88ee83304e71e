#pragma once

#include "core/patch/model/Patch.h"

#include <span>

namespace cordage {

namespace box_type {
inline constexpr std::string_view bang = "bang";
inline constexpr std::string_view toggle = "toggle";
inline constexpr std::string_view slider = "slider";
inline constexpr std::string_view knob = "knob";
inline constexpr std::string_view radio = "radio";
inline constexpr std::string_view number2 = "number2";
inline constexpr std::string_view vu = "vu";
inline constexpr std::string_view panel = "panel";
inline constexpr std::string_view keyboard = "keyboard";
inline constexpr std::string_view number = "number";
inline constexpr std::string_view symbol = "symbol";
inline constexpr std::string_view list = "list";
inline constexpr std::string_view array = "array";
inline constexpr std::string_view scalar = "scalar";
} // namespace box_type

struct WidgetProperty {
    enum class Kind {
        Number,
        Integer, ///< from `least` to `most`
        Flag,
        Text,   ///< plain characters, in which `$0` and `$1` are expanded
        Colour, ///< `#rrggbb`, or empty for the theme's
        Choice, ///< one of `choices`
    };

    std::string_view name;
    Kind kind;
    Property fallback;
    std::string_view description;
    int least = 0;
    int most = 0;
    std::vector<std::string_view> choices{};
};

struct WidgetType {
    std::string_view name;
    std::string_view description;
    std::vector<WidgetProperty> properties;

    const WidgetProperty* find(std::string_view property) const;
};

/// Every type of box that is set up by properties and not by text: the widgets, the atom boxes and `array`.
std::span<const WidgetType> widgetTypes();
/// Null for any other type.
const WidgetType* widgetType(std::string_view name);

/// A property as it takes effect: its default if it is absent or ill-formed, and within its limits.
double widgetNumber(const Box& box, std::string_view name);
int widgetInteger(const Box& box, std::string_view name);
bool widgetFlag(const Box& box, std::string_view name);
std::string_view widgetText(const Box& box, std::string_view name);

/// What to store for a value: itself within its limits, or null if it is the default.
Property storedProperty(std::string_view type, std::string_view name, Property value);
void setWidgetProperty(Box& box, std::string_view name, Property value);

/// Maps the travel of a slider or a knob, from 0 to 1, to its values. `min` may exceed `max`.
struct WidgetRange {
    double min = 0;
    double max = 1;
    bool logarithmic = false;

    /// From `min`, `max` and `log`. A logarithmic range that reaches zero is moved off it, as in Pd.
    static WidgetRange of(const Box& box);

    double valueAt(double fraction) const;
    /// Always from 0 to 1.
    double fractionOf(double value) const;
    double clip(double value) const;
};

/// The value that a widget holds when its patch opens.
double initialValue(const Box& box);

} // namespace cordage
