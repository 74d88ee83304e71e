#include "core/patch/model/Widgets.h"
#include "core/protocol/views/ArrayView.h"
#include "gui/boxes/Faces.h"
#include "gui/boxes/TextBlock.h"
#include "gui/boxes/Traces.h"
#include "gui/model/CanvasModel.h"
#include "gui/model/Stroke.h"

namespace cordage::canvas {

namespace {

class ArrayFace : public Face {
public:
    explicit ArrayFace(const FaceSetup& setup)
        : Face(setup), metrics_(setup.metrics), plot_(setup.plot), style_(widgetText(setup.box, "style")),
          lineWidth_(std::clamp(widgetNumber(setup.box, "lineWidth"), 0.0, 100.0)),
          hidesName_(widgetFlag(setup.box, "hideName")), isKept_(widgetFlag(setup.box, "keep")) {
        if (const std::string_view colour = widgetText(setup.box, "color"); !colour.empty() && colour != "#000000")
            colour_ = QColor(toQString(colour));
        if (plot_.area.isEmpty())
            plot_ = {{20, 40, 400, 200}, {20, 140}, {400 / widgetNumber(setup.box, "size"), -100}};
        for (const Box& other : remote().model->patch().boxes) {
            if (other.id == setup.box.id)
                break;
            row_ += other.type == box_type::array && !widgetFlag(other, "hideName") ? 1 : 0;
        }
        setBounds(plot_.area);
    }

    QRectF extent() const override { return bounds() | nameArea(); }
    bool isPlotted() const override { return true; }
    QString value() const override { return QString("%1 points").arg(view_.size); }

    void show(const Property& view) override {
        view_ = ArrayView::from(view);
        if (const QString name = hidesName_ ? QString() : toQString(view_.name); name != name_.lines().value(0))
            name_ = TextBlock({name}, metrics_.font, metrics_.cellHeight);
    }

    void paint(Ink& ink, const Look& look) const override {
        const Theme& theme = ink.theme();
        const QColor colour = colour_.isValid() ? readable(colour_, theme.box, 2.5) : theme.accent;
        if (look.isSelected)
            ink.body(bounds(), Outline::Rounded, Qt::transparent, theme.accent);
        if (const QRectF area = nameArea(); !area.isEmpty())
            name_.paint(ink, area.topLeft(), ink.legible(colour_.isValid() ? colour : theme.comment, area.center()));
        if (const double zero = plot_.zero.y(); zero > bounds().top() + 2 && zero < bounds().bottom() - 2)
            ink.fill({bounds().left() + 1, zero, bounds().width() - 2, 1}, withAlpha(theme.grid, 0.6));
        if (!view_.values || view_.values->empty() || !view_.isVisible)
            return;

        const double width = lineWidth_ > 0 ? lineWidth_ : style_ == "points" ? 2 : 1.4;
        const double pixelsPerPoint = std::abs(plot_.pixelsPerUnit.x()) * ink.scale();
        if (view_.isSummary() || pixelsPerPoint < 0.5)
            paintColumns(ink, colour);
        else if (style_ == "points")
            paintPoints(ink, colour, width);
        else
            ink.line(curve(style_ == "bezier" && pixelsPerPoint > 4), colour, width, view_.size > 64 && width < 3);
    }

    bool isPlayable(QPointF at) const override { return view_.isEditable && view_.isVisible && bounds().contains(at); }

    Play press(const Touch& touch) override {
        const auto pointAt = [plot = plot_, rounding = style_ == "points" ? 0 : 0.5](QPointF at) {
            const QPointF value = plot.toValue({at.x(), std::clamp(at.y(), plot.area.top(), plot.area.bottom())});
            return QPointF(std::floor(value.x() + rounding), value.y());
        };
        auto draw = [stroke = Stroke(*remote().model, remote().box, touch.history, isKept_, "Draw"), pointAt,
                     start = touch.at, last = pointAt(touch.at)](QPointF moved, bool) mutable {
            const QPointF next = pointAt(start + moved);
            stroke.send({Symbol("draw"), last.x(), next.x() == last.x() ? next.y() : last.y(), next.x(), next.y()});
            last = next;
        };
        draw({}, false);
        return {.drag = draw};
    }

private:
    QRectF nameArea() const {
        return {bounds().left(), bounds().top() - (row_ + 1) * metrics_.cellHeight - 1,
                static_cast<double>(name_.lines().value(0).size()) * metrics_.cellWidth, metrics_.cellHeight};
    }

    QPointF pixelOf(double index, double value) const {
        const QPointF at = plot_.toPixels({index, std::isnan(value) ? 0 : value});
        const QRectF inside = bounds().adjusted(1, 1, -1, -1);
        return {std::max(inside.left(), std::min(at.x(), inside.right())),
                std::max(inside.top(), std::min(at.y(), inside.bottom()))};
    }

    /// The part of the values that lies within the graph, given how many points each stands for.
    std::pair<std::size_t, std::size_t> visibleValues(double pointsEach) const {
        const auto indexAt = [&](double x) {
            const int index = toInt(plot_.toValue({x, 0}).x() / pointsEach + 1e-6);
            return std::min(static_cast<std::size_t>(std::max(index, 0)), view_.values->size());
        };
        const std::size_t left = indexAt(bounds().left());
        const std::size_t right = indexAt(bounds().right());
        return {std::min(left, right), std::min(std::max(left, right) + 1, view_.values->size())};
    }

    /// One bar for each column of device pixels, from the least to the greatest value there.
    void paintColumns(Ink& ink, const QColor& colour) const {
        const std::vector<float>& values = *view_.values;
        const double pointsEach = static_cast<double>(view_.size) / static_cast<double>(values.size());
        const double valuesPerPixel = 1 / (std::abs(plot_.pixelsPerUnit.x()) * ink.scale() * pointsEach);
        const auto stride = static_cast<std::size_t>(std::max(2, toInt(valuesPerPixel / 2) * 2));
        const auto [first, last] = visibleValues(pointsEach);
        for (std::size_t start = first; start < last; start += stride) {
            // Taking in the next value too leaves no gap between bars.
            const auto [low, high] =
                std::ranges::minmax(std::span(values).subspan(start, std::min(stride + 1, values.size() - start)));
            const QRectF bar(pixelOf(static_cast<double>(start) * pointsEach, low),
                             pixelOf(static_cast<double>(start + stride) * pointsEach, high));
            ink.fill(bar.normalized().adjusted(0, -0.6, 0, 0.6), colour);
        }
    }

    void paintPoints(Ink& ink, const QColor& colour, double width) const {
        for (auto [index, last] = visibleValues(1); index < last; ++index) {
            const auto x = static_cast<double>(index);
            const float value = (*view_.values)[index];
            ink.fill(
                QRectF(pixelOf(x, value), pixelOf(x + 1, value)).normalized().adjusted(0, -width / 2, 0, width / 2),
                colour);
        }
    }

    QPolygonF curve(bool isSmooth) const {
        QPolygonF points;
        for (auto [index, last] = visibleValues(1); index < last; ++index)
            points << pixelOf(static_cast<double>(index), (*view_.values)[index]);
        return isSmooth ? spline(points, false) : points;
    }

    Metrics metrics_;
    Plot plot_;
    std::string style_;
    double lineWidth_;
    bool hidesName_;
    bool isKept_;
    QColor colour_;
    /// How many other arrays have their names below this one's.
    int row_ = 0;
    ArrayView view_;
    TextBlock name_;
};

} // namespace

std::unique_ptr<Face> makeArrayFace(const FaceSetup& setup) {
    return std::make_unique<ArrayFace>(setup);
}

} // namespace cordage::canvas
