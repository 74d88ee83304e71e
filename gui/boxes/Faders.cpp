#include "gui/boxes/WidgetFace.h"

#include <QPainter>

namespace cordage::canvas {

namespace {

/// A drag along a range: `direction` is the share of it that one pixel across and one down stand for.
Play dragOverRange(const Remote& remote, const WidgetRange& range, double start, QPointF direction, int steps = 0) {
    return {.drag = [=, fraction = start, last = QPointF()](QPointF moved, bool isFine) mutable {
        const double before = std::clamp(fraction, 0.0, 1.0);
        fraction += QPointF::dotProduct(moved - std::exchange(last, moved), direction) * (isFine ? 0.01 : 1);
        const auto stop = [steps](double at) { return steps > 1 ? std::round(at * (steps - 1)) / (steps - 1) : at; };
        if (const double after = stop(std::clamp(fraction, 0.0, 1.0)); after != stop(before))
            remote.send({range.valueAt(after)});
    }};
}

/// Where the coloured part of a fader begins: at zero if the range crosses it.
double restingFraction(const WidgetRange& range) {
    return range.min * range.max < 0 ? range.fractionOf(0) : 0;
}

class SliderFace : public WidgetFace {
public:
    explicit SliderFace(const FaceSetup& setup)
        : WidgetFace(setup), range_(WidgetRange::of(setup.box)), isVertical_(widgetFlag(setup.box, "vertical")),
          isSteady_(widgetFlag(setup.box, "steady")), overhang_(setup.metrics.isPd ? 5 : 0) {
        const double length = widgetNumber(setup.box, "length") + overhang_;
        const double thickness = widgetNumber(setup.box, "thickness");
        setBounds(isVertical_ ? QRectF(0, -0.4 * overhang_, thickness, length)
                              : QRectF(-0.6 * overhang_, 0, length, thickness));
    }

    Play press(const Touch& touch) override {
        double fraction = range_.fractionOf(number());
        if (isSteady_) {
            remote().send({Symbol("click")});
        } else {
            const double along = isVertical_ ? bounds().bottom() - touch.at.y() : touch.at.x() - bounds().left();
            fraction = std::clamp((along - margin) / travel(), 0.0, 1.0);
            remote().send({range_.valueAt(fraction)});
        }
        return dragOverRange(remote(), range_, fraction, (isVertical_ ? QPointF(0, -1) : QPointF(1, 0)) / travel());
    }

    Edit resized(const Box& box, QSizeF size) const override {
        size = isVertical_ ? size.transposed() : size;
        return sized(box, {{"length", size.width() - overhang_}, {"thickness", size.height()}});
    }

private:
    static constexpr double margin = 3;

    double travel() const { return std::max(1.0, (isVertical_ ? bounds().height() : bounds().width()) - 2 * margin); }

    /// The stretch between two shares of the travel, widened at both ends.
    QRectF stretch(double from, double to, double widening) const {
        const double start = margin + std::min(from, to) * travel() - widening;
        const double length = std::abs(to - from) * travel() + 2 * widening;
        return isVertical_ ? QRectF(2, bounds().bottom() - start - length, bounds().width() - 4, length)
                           : QRectF(bounds().left() + start, 2, length, bounds().height() - 4);
    }

    void paintBody(Ink& ink, const Colours& colours, const Look& /*look*/) const override {
        const double fraction = range_.fractionOf(number());
        ink.body(bounds(), Outline::Rounded, colours.body, colours.edge);
        ink.fill(stretch(restingFraction(range_), fraction, 1), mix(colours.body, colours.mark, 0.2));
        ink.body(stretch(fraction, fraction, 1.5), Outline::Pill, colours.mark, Qt::transparent);
    }

    WidgetRange range_;
    bool isVertical_;
    bool isSteady_;
    /// Pd draws a slider this much longer than its travel.
    double overhang_;
};

class KnobFace : public WidgetFace {
public:
    explicit KnobFace(const FaceSetup& setup)
        : WidgetFace(setup), range_(WidgetRange::of(setup.box)), steps_(widgetInteger(setup.box, "steps")) {
        const double side = widgetNumber(setup.box, "size");
        setBounds({0, 0, side, side});
    }

    Play press(const Touch& /*touch*/) override {
        constexpr double pixelsForAll = 160;
        return dragOverRange(remote(), range_, range_.fractionOf(number()), {0, -1 / pixelsForAll}, steps_);
    }
    Edit resized(const Box& box, QSizeF size) const override { return sized(box, {{"size", size.width()}}); }

private:
    void paintBody(Ink& ink, const Colours& colours, const Look& look) const override {
        if (look.isEditable)
            ink.body(bounds(), Outline::Rounded, Qt::transparent, look.isSelected ? colours.edge : ink.theme().divider);
        const double side = bounds().width();
        const auto rim = [&](double fraction, double radius) {
            const double angle = (fraction - 0.5) * 1.5 * std::numbers::pi;
            return bounds().center() + QPointF(std::sin(angle), -std::cos(angle)) * radius * side;
        };
        const auto arc = [&](double from, double to, const QColor& colour) {
            constexpr int pieces = 32;
            QPolygonF points;
            for (int piece = 0; piece <= pieces; ++piece)
                points << rim(from + (to - from) * piece / pieces, 0.41);
            ink.line(points, colour, std::max(1.5, side * 0.07));
        };
        const double fraction = range_.fractionOf(number());
        arc(0, 1, withAlpha(ink.theme().outline, 0.5));
        arc(restingFraction(range_), fraction, colours.mark);
        QPainter& painter = ink.painter();
        painter.setPen(QPen(ink.theme().outline, 1));
        painter.setBrush(colours.body);
        painter.drawEllipse(bounds().center(), side * 0.3, side * 0.3);
        ink.line(QList{rim(fraction, 0.1), rim(fraction, 0.24)}, colours.text, std::max(1.2, side * 0.05));
    }

    WidgetRange range_;
    int steps_;
};

} // namespace

std::unique_ptr<Face> makeSliderFace(const FaceSetup& setup) {
    return std::make_unique<SliderFace>(setup);
}

std::unique_ptr<Face> makeKnobFace(const FaceSetup& setup) {
    return std::make_unique<KnobFace>(setup);
}

} // namespace cordage::canvas
