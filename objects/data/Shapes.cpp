#include "core/message/Text.h"
#include "objects/data/Drawing.h"
#include "objects/data/Structures.h"

namespace cordage::objects {
namespace {

class DrawShape : public Drawing {
public:
    using Kind = ScalarView::Shape::Kind;

    DrawShape(const Setup& setup, Kind kind, bool isFilled)
        : Drawing(setup), kind_(kind), isFilled_(isFilled), isClickable_(!setup.flag("-x") && !setup.flag("-xr")),
          isSelectable_(!setup.flag("-x") && !setup.flag("-xe")), hasHandles_(isClickable_ && !setup.flag("-xv")) {
        const AtomSpan words = after(setup.arguments, isFilled ? 1 : 0);
        fill_ = operand(setup.arguments, 0);
        colour_ = operand(words, 0);
        width_ = operand(words, 1, 1);
        for (std::size_t at = 2; at < words.size(); at += 2)
            vertices_.emplace_back(operand(words, at), operand(words, at + 1));
    }

    static Class declare(std::string_view name, std::string_view description, Kind kind, bool isFilled) {
        Declare<DrawShape> declaration(name, description, kind, isFilled);
        if (isFilled)
            declaration.argument("fill", Arg::Any, "The colour of the inside.");
        return withVisibility(declaration)
            .flag("-xv", "Its corners cannot be dragged.")
            .flag("-xr", "It ignores the mouse in run mode.")
            .flag("-xe", "It ignores the mouse in edit mode.")
            .flag("-x", "It ignores the mouse in both modes.")
            .argument("color", Arg::Any, "The line's colour: a digit each for red, green and blue, so 900 is red.")
            .argument("width", Arg::Any, "The line's width in pixels.")
            .argument("points", Arg::Rest,
                      "An x and a y for each corner. Any argument may be a field, and then the corner can be dragged; "
                      "a(0:1)(0:50) draws the values 0 to 1 of the field a at 0 to 50.");
    }

    void draw(Sketch& sketch, Records& records, std::size_t index, Point origin) const override {
        ScalarView::Shape shape{.kind = kind_,
                                .color = colour(colour_, records, index),
                                .lineWidth = std::max(1.0, width_.value(records, index)),
                                .isFilled = isFilled_,
                                .fill = isFilled_ ? colour(fill_, records, index) : "",
                                .isClickable = isClickable_,
                                .isSelectable = isSelectable_};
        for (const auto& [x, y] : vertices_) {
            const Point offset{x.coordinate(records, index), y.coordinate(records, index)};
            shape.points.push_back({origin.x + offset.x, origin.y + offset.y});
            if (hasHandles_ && (x.isFieldOf(records) || y.isFieldOf(records)))
                sketch.addHandle(shape.points.back(),
                                 {.record = records.pointer(index), .x = x, .y = y, .start = offset});
        }
        if (shape.points.size() > 1)
            sketch.addShape(std::move(shape));
    }

private:
    Kind kind_;
    bool isFilled_;
    bool isClickable_;
    bool isSelectable_;
    bool hasHandles_;
    Operand fill_;
    Operand colour_;
    Operand width_;
    std::vector<std::pair<Operand, Operand>> vertices_;
};

class DrawText : public Drawing {
public:
    explicit DrawText(const Setup& setup)
        : Drawing(setup), field_(setup.symbol(0)), x_(operand(setup.arguments, 1)), y_(operand(setup.arguments, 2)),
          colour_(operand(setup.arguments, 3)), label_(setup.symbol(4)) {}

    static Class declare() {
        return withVisibility(
            Declare<DrawText>("drawtext",
                              "Shows a number, symbol or text field of each scalar. A number can be dragged.")
                .alias("drawnumber")
                .alias("drawsymbol")
                .argument("field", Arg::Any, "The field to show.")
                .argument("x", Arg::Any, "The position of its left edge: a number or a field.")
                .argument("y", Arg::Any, "The position of its top edge: a number or a field.")
                .argument("color", Arg::Any, "A digit each for red, green and blue, or a field.")
                .argument("label", Arg::Any, "A word to put before the value."));
    }

    void draw(Sketch& sketch, Records& records, std::size_t index, Point origin) const override {
        const auto field = records.find(field_);
        const Point at{origin.x + x_.coordinate(records, index), origin.y + y_.coordinate(records, index)};
        sketch.addShape({.kind = ScalarView::Shape::Kind::Text,
                         .points = {at},
                         .color = colour(colour_, records, index),
                         .text = label_.string() + (field ? describe(records, index, *field) : "")});
        if (field && records.layout()[*field].type == Field::Type::Number)
            sketch.addHandle(at, {.kind = ScalarView::Handle::Kind::Number,
                                  .record = records.pointer(index),
                                  .y = value_,
                                  .start = {0, records.number(index, *field)}});
    }

private:
    static std::string describe(Records& records, std::size_t index, std::size_t field) {
        if (records.layout()[field].isPlain())
            return plainText(records.plain(index, field));
        if (records.layout()[field].type != Field::Type::Text)
            return {};
        constexpr std::size_t mostWordsShown = 1000;
        const AtomSpan words = records.text(index, field).atoms();
        TextBuffer shown;
        shown.assign(words.first(std::min(words.size(), mostWordsShown)));
        std::string text = shown.format();
        if (text.ends_with('\n'))
            text.pop_back();
        return words.size() > mostWordsShown ? text + " ..." : text;
    }

    Symbol field_;
    Operand value_{Atom(field_)};
    Operand x_;
    Operand y_;
    Operand colour_;
    Symbol label_;
};

} // namespace

void addShapes(Registry& registry) {
    using Kind = DrawShape::Kind;
    registry.add(DrawShape::declare("drawpolygon", "Draws straight lines in each scalar.", Kind::Lines, false));
    registry.add(DrawShape::declare("drawcurve", "Draws a smooth line in each scalar.", Kind::Curve, false));
    registry.add(DrawShape::declare("filledpolygon", "Draws a filled polygon in each scalar.", Kind::Lines, true));
    registry.add(DrawShape::declare("filledcurve", "Draws a filled, smooth shape in each scalar.", Kind::Curve, true));
    registry.add(DrawText::declare());
}

} // namespace cordage::objects
