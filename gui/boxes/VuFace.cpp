#include "gui/boxes/WidgetFace.h"

namespace cordage::canvas {

namespace {

/// The marks stand at equal distances, which gives most of the height to the loudest levels.
constexpr std::array vuMarks{-100, -50, -30, -20, -12, -6, -2, 0, 2, 6, 12};

double vuFraction(double decibels) {
    if (!(decibels > vuMarks.front()))
        return 0;
    const auto above = std::ranges::lower_bound(vuMarks, decibels);
    if (above == vuMarks.end())
        return 1;
    const double between = (*above - decibels) / (*above - above[-1]);
    return (static_cast<double>(above - vuMarks.begin()) - between) / (vuMarks.size() - 1);
}

class VuFace : public WidgetFace {
public:
    explicit VuFace(const FaceSetup& setup) : WidgetFace(setup), hasScale_(widgetFlag(setup.box, "scale")) {
        const double length = widgetNumber(setup.box, "length");
        setBounds({-1, -2, widgetNumber(setup.box, "thickness") + 2, length + 4});
        QStringList marks;
        for (auto mark = vuMarks.rbegin(); mark != vuMarks.rend(); ++mark)
            marks << (*mark > 0 ? "+" : "") + QString::number(*mark);
        markHeight_ = length / (vuMarks.size() - 1);
        scale_ = TextBlock(marks, patchFont(std::clamp(toInt(markHeight_), 8, 10)), markHeight_);
    }

    QRectF extent() const override { return WidgetFace::extent() | bounds().adjusted(0, -6, hasScale_ ? 30 : 0, 6); }
    bool isPlayable(QPointF /*at*/) const override { return false; }
    QString value() const override { return QString("%1 dB").arg(level_, 0, 'f', 1); }

    void show(const Property& view) override {
        WidgetFace::show(view);
        level_ = view.fields()["level"].number(-100);
        peak_ = view.fields()["peak"].number(-100);
    }

    Edit resized(const Box& box, QSizeF size) const override {
        return sized(box, {{"thickness", size.width() - 2}, {"length", size.height() - 4}});
    }

private:
    void paintBody(Ink& ink, const Colours& colours, const Look& /*look*/) const override {
        const Theme& theme = ink.theme();
        ink.body(bounds(), Outline::Rounded, colours.body, colours.edge);
        const QRectF well = bounds().adjusted(3, 2, -3, -2);
        const auto heightOf = [&](double decibels) { return well.bottom() - vuFraction(decibels) * well.height(); };
        for (const auto& [from, to] : {std::pair(-100.0, -12.0), {-12, 0}, {0, 12}}) {
            const double top = heightOf(std::min(to, level_));
            ink.fill({well.left(), top, well.width(), heightOf(from) - top}, levelColour(to, theme));
        }
        if (peak_ > vuMarks.front())
            ink.fill({well.left(), heightOf(peak_), well.width(), 2}, levelColour(peak_, theme));
        if (const QPointF corner(bounds().right() + 4, well.top() - markHeight_ / 2); hasScale_)
            scale_.paint(ink, corner, ink.legible(theme.quietText, {corner.x(), well.center().y()}));
    }

    bool hasScale_;
    double markHeight_;
    TextBlock scale_;
    double level_ = -100;
    double peak_ = -100;
};

} // namespace

std::unique_ptr<Face> makeVuFace(const FaceSetup& setup) {
    return std::make_unique<VuFace>(setup);
}

} // namespace cordage::canvas
