#include "objects/data/Drawing.h"
#include "objects/data/Structures.h"

#include <algorithm>

namespace cordage::objects {
namespace {

class Plot : public Drawing {
public:
    explicit Plot(const Setup& setup)
        : Drawing(setup), x_(flagOperand(setup, "-x", Symbol("x"))), y_(flagOperand(setup, "-y", Symbol("y"))),
          w_(flagOperand(setup, "-w", Symbol("w"))), showsElements_(flagOperand(setup, "-vs", 1)),
          isEditable_(flagOperand(setup, "-e", 1)) {
        AtomSpan words = setup.arguments;
        const bool saysCurve = atomAt(words, 0).is("curve") || setup.flag("curve");
        words = after(words, atomAt(words, 0).is("curve") ? 1 : 0);
        field_ = atomAt(words, 0).symbol();
        colour_ = operand(words, 1);
        width_ = operand(words, 2, 1);
        left_ = operand(words, 3);
        top_ = operand(words, 4);
        spacing_ = operand(words, 5, 1);
        style_ = operand(words, 6, saysCurve || setup.flag("-c") ? curveStyle : 1);
    }

    static Class declare() {
        return withVisibility(
            Declare<Plot>("plot", "Draws an array field of each scalar as a trace, and its elements as scalars.")
                .flag("-c", "Draws a smooth curve.")
                .flag("curve", "The same as -c.")
                .flag("-x field", "The field of the elements that gives their x, in place of x.")
                .flag("-y field", "The field that gives their y, in place of y.")
                .flag("-w field", "The field that gives the trace's thickness on either side, in place of w.")
                .flag("-vs field", "Draws the elements as scalars only where this field or constant is not 0.")
                .flag("-e field", "Allows dragging only where this field or constant is not 0.")
                .argument("array", Arg::Any, "The field to plot. The other arguments are numbers or fields.")
                .argument("color", Arg::Any, "A digit each for red, green and blue, so 900 is red.")
                .argument("width", Arg::Any, "The line's width in pixels, if the elements have no w.")
                .argument("x", Arg::Any, "Where the plot begins.")
                .argument("y", Arg::Any, "The height at which 0 is drawn.")
                .argument("spacing", Arg::Any, "The distance between elements that have no x.")
                .argument("style", Arg::Any, "0 for separate steps, 1 for straight lines, 2 for a curve."));
    }

    void draw(Sketch& sketch, Records& records, std::size_t index, Point origin) const override {
        const auto field = records.find(field_, Field::Type::Array);
        Records* elements = field ? records.array(index, *field) : nullptr;
        if (elements == nullptr)
            return;
        const Trace trace{*elements,
                          {origin.x + left_.value(records, index), origin.y + top_.value(records, index)},
                          x_.isFieldOf(*elements) ? 0 : spacing_.value(records, index),
                          shownElements(*elements)};
        const int style = toInt(style_.value(records, index));
        const ScalarView::Shape pen{.kind = style == curveStyle ? ScalarView::Shape::Kind::Curve
                                                                : ScalarView::Shape::Kind::Lines,
                                    .color = colour(colour_, records, index),
                                    .lineWidth = width_.value(records, index)};
        if (style == 0)
            drawSteps(sketch, trace, pen);
        else if (w_.isFieldOf(*elements))
            drawRibbon(sketch, trace, pen);
        else if (pen.lineWidth > 0)
            drawLine(sketch, trace, pen);
        if (isEditable_.value(records, index) != 0)
            addHandles(sketch, trace);
        if (showsElements_.value(records, index) != 0)
            for (const std::size_t element : trace.shown)
                sketch.addRecord(*elements, element, pointOf(trace, element));
    }

private:
    static constexpr int curveStyle = 2;

    struct Trace {
        Records& elements;
        Point origin;
        /// 0 if the elements have an x.
        double spacing;
        std::vector<std::size_t> shown;
    };

    /// All of a short array. Of a long one, the lowest and the highest of a few looks into each of many runs.
    std::vector<std::size_t> shownElements(const Records& elements) const {
        constexpr std::size_t runs = 1000;
        constexpr std::size_t looks = 64;
        const std::size_t size = elements.size();
        const std::size_t length = size <= 2 * runs ? 1 : (size + runs - 1) / runs;
        std::vector<std::size_t> shown;
        for (std::size_t begin = 0; begin < size; begin += length) {
            std::size_t low = begin;
            std::size_t high = begin;
            for (std::size_t at = begin + 1; at < std::min(begin + length, size); at += 1 + length / looks) {
                low = y_.value(elements, at) < y_.value(elements, low) ? at : low;
                high = y_.value(elements, at) > y_.value(elements, high) ? at : high;
            }
            shown.push_back(std::min(low, high));
            if (low != high)
                shown.push_back(std::max(low, high));
        }
        return shown;
    }

    Point offsetOf(const Trace& trace, std::size_t element) const {
        return {trace.spacing != 0 ? trace.spacing * static_cast<double>(element)
                                   : x_.coordinate(trace.elements, element),
                y_.coordinate(trace.elements, element)};
    }

    /// `side` is -1 or 1 for the edges of a trace with thickness.
    Point pointOf(const Trace& trace, std::size_t element, double side = 0) const {
        const Point offset = offsetOf(trace, element);
        const double thickness = side != 0 ? side * w_.coordinate(trace.elements, element) : 0;
        return {trace.origin.x + offset.x, trace.origin.y + offset.y + thickness};
    }

    void drawLine(Sketch& sketch, const Trace& trace, ScalarView::Shape line) const {
        constexpr double lonePointLength = 10;
        for (const std::size_t element : trace.shown)
            line.points.push_back(pointOf(trace, element));
        if (line.points.size() == 1)
            line.points.push_back({line.points[0].x + lonePointLength, line.points[0].y});
        sketch.addShape(std::move(line));
    }

    void drawRibbon(Sketch& sketch, const Trace& trace, ScalarView::Shape ribbon) const {
        ribbon.isFilled = true;
        ribbon.fill = ribbon.color;
        ribbon.lineWidth = 1;
        for (const std::size_t element : trace.shown)
            ribbon.points.push_back(pointOf(trace, element, -1));
        for (auto element = trace.shown.rbegin(); element != trace.shown.rend(); ++element)
            ribbon.points.push_back(pointOf(trace, *element, 1));
        sketch.addShape(std::move(ribbon));
    }

    void drawSteps(Sketch& sketch, const Trace& trace, ScalarView::Shape step) const {
        constexpr double dotLength = 2;
        for (const std::size_t element : trace.shown) {
            const Point at = pointOf(trace, element);
            step.points = {at, {at.x + (trace.spacing != 0 ? trace.spacing : dotLength), at.y}};
            sketch.addShape(step);
        }
    }

    void addHandles(Sketch& sketch, const Trace& trace) const {
        Records& elements = trace.elements;
        const bool moves = x_.isFieldOf(elements) || y_.isFieldOf(elements);
        for (const std::size_t element : trace.shown) {
            const Pointer record = elements.pointer(element);
            if (moves)
                sketch.addHandle(
                    pointOf(trace, element),
                    {.record = record, .x = x_, .y = y_, .start = offsetOf(trace, element), .spacing = trace.spacing},
                    true);
            if (!w_.isFieldOf(elements))
                continue;
            for (const double side : {1.0, -1.0})
                sketch.addHandle(pointOf(trace, element, side), {.kind = ScalarView::Handle::Kind::Width,
                                                                 .record = record,
                                                                 .y = w_,
                                                                 .start = {0, w_.coordinate(elements, element)},
                                                                 .direction = side});
        }
    }

    Operand x_;
    Operand y_;
    Operand w_;
    Operand showsElements_;
    Operand isEditable_;
    Symbol field_;
    Operand colour_;
    Operand width_;
    Operand left_;
    Operand top_;
    Operand spacing_;
    Operand style_;
};

} // namespace

void addPlot(Registry& registry) {
    registry.add(Plot::declare());
}

} // namespace cordage::objects
