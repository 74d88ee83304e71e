#include "core/patch/pd/PdWidgets.h"

#include "core/message/Text.h"
#include "core/patch/model/Widgets.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <fmt/format.h>

namespace cordage::pd {
namespace {

using Kind = WidgetProperty::Kind;

/// One of Pd's GUI classes. `fields` names the property that each argument holds; `-` is one that Pd does not use.
struct Layout {
    std::vector<std::string_view> names;
    std::string_view type;
    std::vector<std::string_view> fields;
    std::size_t optionalFields;
    bool vertical = false;
    bool pairs = false;
};

std::vector<Layout> makeLayouts() {
#define LOOKS "send receive label labelX labelY font fontSize background foreground labelColor"
    const auto radio = splitTokens("size releases init count " LOOKS " value");
    return {
        {{"bng"}, box_type::bang, splitTokens("size hold interrupt init " LOOKS), 0},
        {{"tgl", "toggle"}, box_type::toggle, splitTokens("size init " LOOKS " value nonzero"), 1},
        {{"nbx", "my_numbox"},
         box_type::number2,
         splitTokens("digits height min max log init " LOOKS " value logHeight"),
         1},
        {{"hsl", "hslider"},
         box_type::slider,
         splitTokens("length thickness min max log init " LOOKS " position steady"),
         1},
        {{"vsl", "vslider"},
         box_type::slider,
         splitTokens("thickness length min max log init " LOOKS " position steady"),
         1,
         true},
        {{"hradio", "rdb", "radiobut", "radiobutton"}, box_type::radio, radio, 0},
        {{"vradio"}, box_type::radio, radio, 0, true},
        {{"hdl"}, box_type::radio, radio, 0, false, true},
        {{"vdl"}, box_type::radio, radio, 0, true, true},
        {{"vu"},
         box_type::vu,
         splitTokens("thickness length receive label labelX labelY font fontSize background labelColor scale -"),
         1},
        {{"cnv", "my_canvas"},
         box_type::panel,
         splitTokens(
             "handle panelWidth panelHeight send receive label labelX labelY font fontSize background labelColor -"),
         1},
    };
#undef LOOKS
}

const std::vector<Layout>& layouts() {
    static const std::vector<Layout> all = makeLayouts();
    return all;
}

std::string_view pdDefaultColour(std::string_view type, std::string_view field) {
    if (field == "background")
        return type == box_type::vu ? "#404040" : type == box_type::panel ? "#e0e0e0" : "#fcfcfc";
    return type == box_type::panel ? "#404040" : "#000000";
}

/// Pd's default colours become the theme's, unless one is seen against a colour that the author chose.
void dropDefaultColours(Box& box) {
    const auto isDefault = [&](std::string_view field) {
        const std::string_view colour = box.properties[field].text();
        return colour.empty() || colour == pdDefaultColour(box.type, field);
    };
    const std::string_view front = box.type == box_type::panel ? "labelColor" : "foreground";
    if (isDefault("background") && isDefault(front)) {
        box.properties.set("background", {});
        box.properties.set(front, {});
    }
    if (box.type != box_type::panel && isDefault("labelColor"))
        box.properties.set("labelColor", {});
}

/// Pd saves where a slider's handle is, in hundredths of a pixel, and mostly ignores the fraction.
double sliderValue(const Box& box, double position) {
    const std::string_view send = widgetText(box, "send");
    const bool fine = !send.empty() && send == widgetText(box, "receive");
    const double pixels = fine ? position / 100 : std::floor(position / 100);
    return WidgetRange::of(box).valueAt(std::clamp(pixels / (widgetNumber(box, "length") - 1), 0.0, 1.0));
}

double positionOfValue(const Box& box) {
    if (box.properties["value"].isNull() && !widgetFlag(box, "init"))
        return 0;
    const double fraction = WidgetRange::of(box).fractionOf(widgetNumber(box, "value"));
    return std::round(fraction * (widgetNumber(box, "length") - 1) * 100);
}

void valueFromPosition(Box& box) {
    const double position = box.properties["position"].number();
    if (position != 0 || widgetFlag(box, "init"))
        setWidgetProperty(box, "value", sliderValue(box, position));
    if (positionOfValue(box) == position)
        box.properties.set("position", {});
}

double sliderPosition(const Box& box) {
    const Property& kept = box.properties["position"];
    const bool current = !kept.isNull() && sliderValue(box, kept.number()) == widgetNumber(box, "value");
    return current ? kept.number() : positionOfValue(box);
}

std::string_view choiceAt(const WidgetProperty& declared, int index) {
    const auto at = static_cast<std::size_t>(index);
    return declared.choices[at < declared.choices.size() ? at : 0];
}

/// False if the token is a symbol where a number belongs.
bool readField(Box& box, const WidgetType& type, std::string_view field, std::string_view token) {
    const WidgetProperty* declared = type.find(field);
    const Kind kind = declared != nullptr ? declared->kind : Kind::Number;
    const std::optional<double> number = parseNumber(token);
    Property value;
    if (kind == Kind::Text)
        value = number && field != "label" ? std::to_string(toInt(*number))
                : token == "empty"         ? ""
                                           : nameFromToken(token);
    else if (kind == Kind::Colour)
        value = number ? colourFromNumber(*number, 6) : std::string(token);
    else if (!number)
        return field == "-";
    else if (kind == Kind::Flag)
        value = field == "init" ? (toInt(*number) & 1) != 0 : toInt(*number) != 0;
    else if (kind == Kind::Choice)
        value = std::string(choiceAt(*declared, toInt(*number) & 63));
    else if (field != "-")
        value = *number;
    setWidgetProperty(box, field, std::move(value));
    return true;
}

bool readFields(Box& box, const Layout& layout, Tokens arguments) {
    std::vector<std::string_view> fields = layout.fields;
    // The oldest panels lack the send name, or both names.
    if (layout.type == box_type::panel && (arguments.size() == 10 || arguments.size() == 11))
        fields.erase(fields.begin() + 3, fields.begin() + (arguments.size() == 10 ? 5 : 4));
    if (arguments.size() > fields.size() || arguments.size() + layout.optionalFields < fields.size())
        return false;
    const WidgetType& type = *widgetType(layout.type);
    for (std::size_t at = 0; at < arguments.size(); ++at)
        if (!readField(box, type, fields[at], arguments[at]))
            return false;
    dropDefaultColours(box);
    if (layout.type == box_type::slider)
        valueFromPosition(box);
    return true;
}

/// Whether a variable stands where a number belongs, so that each instance of the patch differs.
bool dependsOnArguments(const Layout& layout, Tokens arguments) {
    for (std::size_t at = 0; at < std::min(arguments.size(), layout.fields.size()); ++at) {
        const std::string_view field = layout.fields[at];
        const bool isName = field == "send" || field == "receive" || field == "label";
        if (!isName && (arguments[at].starts_with("\\$") || arguments[at].starts_with('$')))
            return true;
    }
    return false;
}

std::string writeField(const Box& box, std::string_view field) {
    const WidgetProperty* declared = widgetType(box.type)->find(field);
    if (declared == nullptr)
        return field == "position" ? numberToken(sliderPosition(box)) : "0";
    const std::string_view text = widgetText(box, field);
    switch (declared->kind) {
    case Kind::Text:
        if (const auto number = parseNumber(text); number && text != std::to_string(toInt(*number)))
            return '\\' + std::string(text);
        return text.empty() ? "empty" : tokenFromName(text);
    case Kind::Colour: return std::string(text.empty() ? pdDefaultColour(box.type, field) : text);
    case Kind::Flag: return widgetFlag(box, field) ? "1" : "0";
    case Kind::Choice: return std::to_string(std::ranges::find(declared->choices, text) - declared->choices.begin());
    default: return numberToken(widgetNumber(box, field));
    }
}

std::string atomBoxName(std::string_view token) {
    std::string name = parseNumber(token) ? "" : nameFromToken(token);
    if (name.starts_with('-'))
        return name.substr(1);
    std::ranges::replace(name, '#', '$');
    return name;
}

std::string atomBoxToken(std::string_view name) {
    const bool needsDash = name.empty() || name.starts_with('-') || name.find('#') != std::string_view::npos;
    return (needsDash ? "-" : parseNumber(name) ? "\\" : "") + tokenFromName(name);
}

} // namespace

std::string colourFromNumber(double number, int bits) {
    static constexpr std::array palette{0xfcfcfc, 0xa0a0a0, 0x404040, 0xfce0e0, 0xfce0c0, 0xfcfcc8, 0xd8fcd8, 0xd8fcfc,
                                        0xdce4fc, 0xf8d8fc, 0xe0e0e0, 0x7c7c7c, 0x202020, 0xfc2828, 0xfcac44, 0xe8e828,
                                        0x14e814, 0x28f4f4, 0x3c50fc, 0xf430f0, 0xbcbcbc, 0x606060, 0x000000, 0x8c0808,
                                        0x583000, 0x782814, 0x285014, 0x004450, 0x001488, 0x580050};
    const int code = toInt(number);
    if (code >= 0)
        return fmt::format("#{:06x}", palette[static_cast<std::size_t>(code) % palette.size()]);
    const auto channel = [&](int index) { return ((-1 - code) >> (index * bits) & ((1 << bits) - 1)) << (8 - bits); };
    return fmt::format("#{:02x}{:02x}{:02x}", channel(2), channel(1), channel(0));
}

std::optional<Box> readWidget(Tokens words) {
    const auto layout = std::ranges::find_if(layouts(), [name = tokenAt(words, 0)](const Layout& each) {
        return std::ranges::find(each.names, name) != each.names.end();
    });
    if (layout == layouts().end() || dependsOnArguments(*layout, words.subspan(1)))
        return std::nullopt;
    Box box{.id = {}, .type = std::string(layout->type)};
    if (!readFields(box, *layout, words.subspan(1)))
        box.properties = {};
    if (layout->vertical)
        box.properties.set("vertical", true);
    if (layout->pairs)
        box.properties.set("pairs", true);
    return box;
}

std::optional<std::string> writeWidget(const Box& box) {
    const auto layout = std::ranges::find_if(layouts(), [&](const Layout& each) {
        const bool turns = box.type == box_type::slider || box.type == box_type::radio;
        return each.type == box.type && each.vertical == (turns && widgetFlag(box, "vertical")) &&
               each.pairs == (box.type == box_type::radio && widgetFlag(box, "pairs"));
    });
    if (layout == layouts().end())
        return std::nullopt;
    std::string tokens(layout->names.front());
    for (const std::string_view field : layout->fields)
        tokens += ' ' + writeField(box, field);
    return tokens;
}

Box readAtomBox(std::string_view type, Tokens arguments) {
    Box box{.id = {}, .type = std::string(type), .width = std::max(0, toInt(numberAt(arguments, 0)))};
    const WidgetProperty& side = *widgetType(type)->find("labelSide");
    setWidgetProperty(box, "min", numberAt(arguments, 1));
    setWidgetProperty(box, "max", numberAt(arguments, 2));
    setWidgetProperty(box, "labelSide", std::string(choiceAt(side, toInt(numberAt(arguments, 3)) & 3)));
    setWidgetProperty(box, "label", atomBoxName(tokenAt(arguments, 4)));
    setWidgetProperty(box, "receive", atomBoxName(tokenAt(arguments, 5)));
    setWidgetProperty(box, "send", atomBoxName(tokenAt(arguments, 6)));
    setWidgetProperty(box, "fontSize", numberAt(arguments, 7));
    return box;
}

std::string writeAtomBox(const Box& box) {
    return fmt::format("{} {} {} {} {} {} {} {}", box.width, writeField(box, "min"), writeField(box, "max"),
                       writeField(box, "labelSide"), atomBoxToken(widgetText(box, "label")),
                       atomBoxToken(widgetText(box, "receive")), atomBoxToken(widgetText(box, "send")),
                       writeField(box, "fontSize"));
}

Box readArray(Tokens arguments) {
    Box box{.id = {}, .type = std::string(box_type::array)};
    const int flags = toInt(numberAt(arguments, 3));
    setWidgetProperty(box, "name", nameFromToken(tokenAt(arguments, 0)));
    if (numberAt(arguments, 1) >= 1)
        setWidgetProperty(box, "size", numberAt(arguments, 1));
    setWidgetProperty(box, "keep", (flags & 1) != 0);
    setWidgetProperty(box, "style", std::string(choiceAt(*widgetType(box.type)->find("style"), flags >> 1 & 3)));
    setWidgetProperty(box, "hideName", (flags & 8) != 0);
    return box;
}

std::string writeArray(const Box& box) {
    const int flags = (widgetFlag(box, "keep") ? 1 : 0) + 2 * std::stoi(writeField(box, "style")) +
                      (widgetFlag(box, "hideName") ? 8 : 0);
    return fmt::format("{} {} float {}", writeField(box, "name"), writeField(box, "size"), flags);
}

} // namespace cordage::pd
