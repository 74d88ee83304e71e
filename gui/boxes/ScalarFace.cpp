#include "core/message/Text.h"
#include "core/protocol/views/ScalarView.h"
#include "gui/boxes/Traces.h"
#include "gui/boxes/WidgetFace.h"
#include "gui/model/CanvasModel.h"
#include "gui/model/Stroke.h"

#include <QPainter>

namespace cordage::canvas {

namespace {

class ScalarFace : public Face {
public:
    explicit ScalarFace(const FaceSetup& setup) : Face(setup), metrics_(setup.metrics), plot_(setup.plot) {}

    QRectF extent() const override { return extent_; }
    bool isPlotted() const override { return true; }

    void show(const Property& view) override {
        ScalarView scalar = ScalarView::from(view);
        handles_ = std::move(scalar.handles);
        figures_.clear();
        QRectF selectable;
        extent_ = {};
        for (const ScalarView::Shape& shape : scalar.shapes) {
            if (shape.points.empty())
                continue;
            const Figure& figure = figures_.emplace_back(figureOf(shape));
            extent_ |= figure.area;
            selectable |= shape.isSelectable ? figure.area : QRectF();
        }
        setBounds(selectable);
    }

    void paint(Ink& ink, const Look& look) const override {
        const Theme& theme = ink.theme();
        const auto adapted = [&](const QColor& colour) {
            return colour.isValid() ? importedColour(colour, theme) : theme.text;
        };
        for (const Figure& figure : figures_) {
            if (!figure.text.lines().empty()) {
                figure.text.paint(ink, figure.points.front(),
                                  ink.legible(adapted(figure.colour), figure.area.center()));
                continue;
            }
            if (figure.isFilled) {
                QPainter& painter = ink.painter();
                painter.setPen(Qt::NoPen);
                painter.setBrush(adapted(figure.fill));
                painter.drawPolygon(figure.points);
            }
            ink.line(figure.points, adapted(figure.colour), figure.width, figure.width <= 1);
        }
        if (look.isSelected)
            ink.body(bounds(), Outline::Rounded, withAlpha(theme.accent, 0.08), theme.accent);
    }

    bool isPlayable(QPointF at) const override {
        return handleAt(at) || std::ranges::any_of(figures_, [&](const Figure& each) {
                   return each.isClickable && each.area.contains(at);
               });
    }

    Play press(const Touch& touch) override {
        const QPointF value = plot_.toValue(touch.at);
        remote().send({Symbol("click"), value.x(), value.y()});
        const auto index = handleAt(touch.at);
        if (!index)
            return {};
        const ScalarView::Handle& handle = handles_[*index];
        Stroke stroke(*remote().model, remote().box, touch.history, true, "Change Scalar");
        if (touch.isAlternative && handle.isElement) {
            stroke.send({Symbol(touch.at.x() < pixelOf(handle.at).x() ? "remove" : "insert"), *index});
            return {};
        }
        remote().send({Symbol("grab"), *index});
        Play play{.drag = [stroke, scale = plot_.pixelsPerUnit](QPointF moved, bool) mutable {
            stroke.send({Symbol("drag"), moved.x() / scale.x(), moved.y() / scale.y(), -std::round(moved.y())});
        }};
        if (handle.kind == ScalarView::Handle::Kind::Number) {
            const auto enter = [stroke](const std::string& text) {
                if (const auto number = parseNumber(text))
                    Stroke(stroke).send({Symbol("type"), *number});
            };
            play.entry = {{pixelOf(handle.at) - metrics_.inset(), metrics_.boxSize(6, 1)}, {}, enter};
        }
        return play;
    }

    bool displace(QPointF pixels, Merge merge) override {
        Stroke(*remote().model, remote().box, remote().model->document(), true, "Move", merge)
            .send({Symbol("displace"), pixels.x() / plot_.pixelsPerUnit.x(), pixels.y() / plot_.pixelsPerUnit.y()});
        return true;
    }
    void selected(bool isSelected) override { remote().send({Symbol(isSelected ? "select" : "deselect")}); }

private:
    /// A shape in pixels.
    struct Figure {
        QPolygonF points{};
        QRectF area{};
        QColor colour;
        QColor fill;
        double width;
        bool isFilled;
        bool isClickable;
        TextBlock text{};
    };

    QPointF pixelOf(Point value) const { return plot_.toPixels({value.x, value.y}); }

    Figure figureOf(const ScalarView::Shape& shape) const {
        Figure figure{.colour = QColor(toQString(shape.color)),
                      .fill = QColor(toQString(shape.fill)),
                      .width = shape.lineWidth > 1 ? std::min(shape.lineWidth, 500.0) : 1,
                      .isFilled = shape.isFilled,
                      .isClickable = shape.isClickable};
        for (const Point point : shape.points)
            figure.points << pixelOf(point);
        if (shape.kind == ScalarView::Shape::Kind::Text) {
            const QStringList lines = toQString(shape.text).split(u'\n');
            const auto columns = static_cast<double>(std::ranges::max(lines, {}, &QString::size).size());
            figure.area = {figure.points.front(), QSizeF(columns * metrics_.cellWidth,
                                                         static_cast<double>(lines.size()) * metrics_.cellHeight)};
            figure.text = TextBlock(lines, metrics_.font, metrics_.cellHeight);
            return figure;
        }
        if (shape.kind == ScalarView::Shape::Kind::Curve)
            figure.points = spline(figure.points, shape.isFilled);
        if (shape.isFilled)
            figure.points << QPointF(figure.points.front());
        const double margin = figure.width / 2 + 1;
        figure.area = figure.points.boundingRect().adjusted(-margin, -margin, margin, margin);
        return figure;
    }

    std::optional<std::size_t> handleAt(QPointF at) const {
        std::optional<std::size_t> nearest;
        double least = 7;
        for (std::size_t index = 0; index < handles_.size(); ++index) {
            const QPointF point = pixelOf(handles_[index].at);
            double distance = QLineF(point, at).length();
            if (handles_[index].kind == ScalarView::Handle::Kind::Number) {
                const auto holds = [&](const Figure& each) {
                    return each.area.topLeft() == point && each.area.contains(at);
                };
                distance = std::ranges::any_of(figures_, holds) ? 0 : least;
            }
            if (distance < least) {
                least = distance;
                nearest = index;
            }
        }
        return nearest;
    }

    Metrics metrics_;
    Plot plot_;
    std::vector<Figure> figures_;
    std::vector<ScalarView::Handle> handles_;
    QRectF extent_;
};

} // namespace

std::unique_ptr<Face> makeScalarFace(const FaceSetup& setup) {
    return std::make_unique<ScalarFace>(setup);
}

} // namespace cordage::canvas
