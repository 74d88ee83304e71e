#include "core/patch/model/Widgets.h"

namespace cordage {
namespace {

using Kind = WidgetProperty::Kind;
using PropertyTable = std::vector<WidgetProperty>;

constexpr int mostPixels = 100000;

WidgetProperty real(std::string_view name, double fallback, std::string_view description) {
    return {name, Kind::Number, fallback, description};
}

WidgetProperty whole(std::string_view name, int fallback, int least, int most, std::string_view description) {
    return {name, Kind::Integer, fallback, description, least, most};
}

WidgetProperty yesNo(std::string_view name, bool fallback, std::string_view description) {
    return {name, Kind::Flag, fallback, description};
}

WidgetProperty words(std::string_view name, std::string_view description) {
    return {name, Kind::Text, "", description};
}

WidgetProperty colour(std::string_view name, std::string_view description) {
    return {name, Kind::Colour, "", description};
}

WidgetProperty choice(std::string_view name, std::vector<std::string_view> choices, std::string_view description) {
    return {name, Kind::Choice, std::string(choices.front()), description, 0, 0, std::move(choices)};
}

PropertyTable operator+(PropertyTable first, const PropertyTable& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

PropertyTable labelled(int x, int y) {
    return {words("label", "Text shown beside the widget."),
            whole("labelX", x, -mostPixels, mostPixels, "Pixels from the left edge to the start of the label."),
            whole("labelY", y, -mostPixels, mostPixels, "Pixels from the top edge to the middle of the label."),
            choice("font", {"patch", "helvetica", "times"}, "The label's typeface."),
            whole("fontSize", 12, 4, 1000, "The label's height in pixels."),
            colour("labelColor", "The label's colour."),
            colour("background", "The colour of the body.")};
}

PropertyTable named() {
    return {words("send", "The name that output is also sent to."),
            words("receive", "The name under which it also takes input.")};
}

PropertyTable control(int labelX) {
    return named() + labelled(labelX, -11) + PropertyTable{colour("foreground", "The colour of the moving part.")};
}

PropertyTable remembering() {
    return {yesNo("init", false, "Saves the value with the patch, and outputs it on loading."),
            real("value", 0, "The saved value.")};
}

PropertyTable ranged(double min, double max) {
    return PropertyTable{real("min", min, "The value at the left or the bottom."),
                         real("max", max, "The value at the right or the top."),
                         yesNo("log", false, "Equal movements multiply the value by equal factors.")} +
           remembering();
}

PropertyTable atomBox() {
    return PropertyTable{real("min", 0, "The least that dragging gives. With max also 0 there is no limit."),
                         real("max", 0, "The most that dragging gives.")} +
           named() +
           PropertyTable{words("label", "Text shown beside the box."),
                         choice("labelSide", {"left", "right", "above", "below"}, "Where the label stands."),
                         whole("fontSize", 0, 0, 1000, "The size of the text; 0 is the patch's.")};
}

WidgetProperty side(int fallback) {
    return whole("size", fallback, 8, mostPixels, "Width and height in pixels.");
}

std::vector<WidgetType> makeWidgetTypes() {
    const WidgetProperty vertical = yesNo("vertical", false, "Stands upright.");
    const WidgetProperty thickness = whole("thickness", 21, 8, mostPixels, "Pixels across.");
    return {
        {box_type::bang, "A button that flashes and outputs a bang.",
         PropertyTable{side(21), whole("hold", 250, 50, 1000000, "Milliseconds that a flash lasts."),
                       whole("interrupt", 50, 10, 1000000, "Milliseconds of dark between flashes that overlap."),
                       yesNo("init", false, "Outputs a bang on loading.")} +
             control(0)},
        {box_type::toggle, "A switch between zero and another number.",
         PropertyTable{side(21), real("nonzero", 1, "The value when switched on.")} + remembering() + control(0)},
        {box_type::slider, "A fader over a range of numbers.",
         PropertyTable{vertical, whole("length", 179, 2, mostPixels, "Pixels of travel."), thickness} + ranged(0, 127) +
             PropertyTable{yesNo("steady", true, "A click holds the value, and does not jump to the pointer.")} +
             control(-2)},
        {box_type::knob, "A dial over a range of numbers.",
         PropertyTable{side(44)} + ranged(0, 1) +
             PropertyTable{whole("steps", 0, 0, 100000, "How many positions the mouse stops at; 0 is smooth.")} +
             control(0)},
        {box_type::radio, "A row of buttons, of which one is chosen.",
         PropertyTable{vertical, whole("size", 21, 8, mostPixels, "The side of one button in pixels."),
                       whole("count", 8, 1, 128, "How many buttons there are.")} +
             remembering() +
             PropertyTable{yesNo("pairs", false, "Outputs the button's number and 1, like Pd's hdl and vdl."),
                           yesNo("releases", true, "With pairs, first outputs the previous button and 0.")} +
             control(0)},
        {box_type::number2, "A number box with a range, colours and a saved value.",
         PropertyTable{whole("digits", 5, 1, 1000, "Width in characters."),
                       whole("height", 19, 8, mostPixels, "Height in pixels.")} +
             ranged(-1e37, 1e37) +
             PropertyTable{whole("logHeight", 256, 10, mostPixels, "Pixels of dragging across a logarithmic range.")} +
             control(0)},
        {box_type::vu, "A meter of level and peak in decibels.",
         PropertyTable{whole("length", 200, 80, mostPixels, "Height in pixels."), thickness,
                       yesNo("scale", true, "Shows the decibel marks."), named().back()} +
             labelled(-1, -11)},
        {box_type::panel, "A coloured rectangle with a label.",
         PropertyTable{whole("panelWidth", 140, 1, mostPixels, "Width in pixels."),
                       whole("panelHeight", 84, 1, mostPixels, "Height in pixels."),
                       whole("handle", 21, 1, mostPixels, "The side of the corner by which it is selected.")} +
             named() + labelled(20, 12)},
        {box_type::keyboard, "Piano keys that output a pitch and a velocity.",
         PropertyTable{whole("lowest", 48, 0, 127, "The MIDI pitch of the leftmost key."),
                       whole("octaves", 2, 1, 11, "How many octaves are shown."),
                       whole("keyWidth", 16, 4, 1000, "The width of a white key in pixels."),
                       whole("height", 64, 8, mostPixels, "Height in pixels."),
                       yesNo("latch", false, "A key stays down until it is clicked again.")} +
             control(0)},
        {box_type::number, "Shows a number, and changes it by dragging or typing.", atomBox()},
        {box_type::symbol, "Shows a symbol, and changes it by typing.", atomBox()},
        {box_type::list, "Shows a list, and changes it by dragging or typing.", atomBox()},
        {box_type::array,
         "A table of numbers, drawn in the graph that holds it.",
         {words("name", "The name by which objects find it."),
          whole("size", 100, 1, 2147483647, "How many points it has."),
          yesNo("keep", false, "Saves the points with the patch."),
          choice("style", {"polygon", "points", "bezier"}, "How the points are drawn."),
          yesNo("hideName", false, "Leaves the name off the graph."), colour("color", "The colour of the trace."),
          real("lineWidth", 0, "The width of the trace in pixels; 0 suits the style.")}},
    };
}

} // namespace

std::span<const WidgetType> widgetTypes() {
    static const std::vector<WidgetType> types = makeWidgetTypes();
    return types;
}

} // namespace cordage
