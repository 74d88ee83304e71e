#include "core/patch/model/Widgets.h"

#include "core/message/Atom.h"

#include <algorithm>
#include <cmath>

namespace cordage {
namespace {

const WidgetProperty* declaredProperty(std::string_view type, std::string_view name) {
    const WidgetType* widget = widgetType(type);
    return widget != nullptr ? widget->find(name) : nullptr;
}

double effectiveNumber(const WidgetProperty& declared, const Property& value) {
    const double number = value.number(declared.fallback.number());
    if (declared.kind == WidgetProperty::Kind::Integer)
        return std::clamp(toInt(number), declared.least, declared.most);
    return std::isnan(number) ? declared.fallback.number() : number;
}

std::string_view effectiveText(const WidgetProperty& declared, const Property& value) {
    const std::string_view text = value.text();
    bool wellFormed = true;
    if (declared.kind == WidgetProperty::Kind::Choice)
        wellFormed = std::ranges::find(declared.choices, text) != declared.choices.end();
    else if (declared.kind == WidgetProperty::Kind::Colour)
        wellFormed = text.size() == 7 && text[0] == '#' &&
                     text.find_first_not_of("0123456789abcdefABCDEF", 1) == std::string_view::npos;
    return wellFormed ? text : declared.fallback.text();
}

} // namespace

const WidgetProperty* WidgetType::find(std::string_view property) const {
    const auto found = std::ranges::find(properties, property, &WidgetProperty::name);
    return found != properties.end() ? &*found : nullptr;
}

const WidgetType* widgetType(std::string_view name) {
    const auto types = widgetTypes();
    const auto found = std::ranges::find(types, name, &WidgetType::name);
    return found != types.end() ? &*found : nullptr;
}

double widgetNumber(const Box& box, std::string_view name) {
    const WidgetProperty* declared = declaredProperty(box.type, name);
    return declared != nullptr ? effectiveNumber(*declared, box.properties[name]) : box.properties[name].number();
}

int widgetInteger(const Box& box, std::string_view name) {
    return toInt(widgetNumber(box, name));
}

bool widgetFlag(const Box& box, std::string_view name) {
    const WidgetProperty* declared = declaredProperty(box.type, name);
    return box.properties[name].flag(declared != nullptr && declared->fallback.flag());
}

std::string_view widgetText(const Box& box, std::string_view name) {
    const WidgetProperty* declared = declaredProperty(box.type, name);
    return declared != nullptr ? effectiveText(*declared, box.properties[name]) : box.properties[name].text();
}

Property storedProperty(std::string_view type, std::string_view name, Property value) {
    const WidgetProperty* declared = declaredProperty(type, name);
    if (declared == nullptr)
        return value;
    switch (declared->kind) {
    case WidgetProperty::Kind::Number:
    case WidgetProperty::Kind::Integer: value = effectiveNumber(*declared, value); break;
    case WidgetProperty::Kind::Flag: value = value.flag(declared->fallback.flag()); break;
    default: value = std::string(effectiveText(*declared, value));
    }
    return value == declared->fallback ? Property() : std::move(value);
}

void setWidgetProperty(Box& box, std::string_view name, Property value) {
    box.properties.set(name, storedProperty(box.type, name, std::move(value)));
}

WidgetRange WidgetRange::of(const Box& box) {
    WidgetRange range{widgetNumber(box, "min"), widgetNumber(box, "max"), widgetFlag(box, "log")};
    if (!range.logarithmic)
        return range;
    if (range.min == 0 && range.max == 0)
        range.max = 1;
    if ((range.max > 0 && range.min <= 0) || range.min == 0)
        range.min = range.max / 100;
    else if (range.max == 0 || (range.max < 0 && range.min > 0))
        range.max = range.min / 100;
    return range;
}

double WidgetRange::valueAt(double fraction) const {
    if (fraction == 1)
        return max;
    const double value = logarithmic ? min * std::pow(max / min, fraction) : min + fraction * (max - min);
    return std::abs(value) < 1e-10 ? 0 : value;
}

double WidgetRange::fractionOf(double value) const {
    value = clip(value);
    const double fraction = logarithmic ? std::log(value / min) / std::log(max / min) : (value - min) / (max - min);
    return fraction > 0 ? std::min(fraction, 1.0) : 0;
}

double WidgetRange::clip(double value) const {
    return std::isnan(value) ? min : std::clamp(value, std::min(min, max), std::max(min, max));
}

double initialValue(const Box& box) {
    const bool init = widgetFlag(box, "init");
    const double saved = widgetNumber(box, "value");
    if (box.type == box_type::slider || box.type == box_type::knob) {
        const WidgetRange range = WidgetRange::of(box);
        return init ? range.clip(saved) : range.min;
    }
    if (box.type == box_type::number2)
        return WidgetRange::of(box).clip(init ? saved : 0);
    if (box.type == box_type::toggle)
        return init && saved != 0 ? (widgetNumber(box, "nonzero") != 0 ? widgetNumber(box, "nonzero") : 1) : 0;
    return box.type == box_type::radio ? saved : 0;
}

} // namespace cordage
