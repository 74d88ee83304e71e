#include "core/message/Text.h"
#include "gui/boxes/WidgetFace.h"

#include <QPainter>

namespace cordage::canvas {

namespace {

/// A number loses decimals before it loses its magnitude. Anything else that is too long ends in an ellipsis.
QString fitted(const QString& text, std::optional<double> number, qsizetype columns) {
    if (columns <= 0 || text.size() <= columns)
        return text;
    for (int digits = 5; number && digits > 0; --digits)
        if (QString shorter = QString::number(*number, 'g', digits); shorter.size() <= columns)
            return shorter;
    if (number && std::abs(*number) < 1)
        return QString::number(*number, 'f', 8).left(columns);
    return text.left(columns - 1) + QChar(0x2026);
}

/// One unit a pixel, or a hundredth with Shift, upward.
std::function<void(QPointF, bool)> dragNumber(double start, const std::optional<WidgetRange>& limits,
                                              const std::function<void(double)>& send) {
    return [=, value = start, last = 0.0](QPointF moved, bool isFine) mutable {
        const double pixels = std::exchange(last, std::round(moved.y())) - std::round(moved.y());
        double next = value + pixels * (isFine ? 0.01 : 1);
        if (const double hundredths = std::round(next * 100) / 100; std::abs(next - hundredths) < 1e-9)
            next = hundredths;
        next = limits ? limits->clip(next) : next;
        if (pixels != 0 && std::exchange(value, next) != next)
            send(next);
    };
}

class AtomFace : public Face {
public:
    explicit AtomFace(const FaceSetup& setup)
        : Face(setup), type_(setup.box.type), columns_(std::clamp(setup.box.width, 0, 1000)), metrics_(setup.metrics),
          labelSide_(widgetText(setup.box, "labelSide")), label_(toQString(widgetText(setup.box, "label"))) {
        if (const int fontSize = widgetInteger(setup.box, "fontSize"); fontSize > 0)
            metrics_ = Metrics::of(fontSize, metrics_.isPd);
        if (const WidgetRange range = WidgetRange::of(setup.box); range.min != 0 || range.max != 0)
            limits_ = range;
        show({});
    }

    QRectF extent() const override { return bounds() | labelArea(); }
    QString value() const override { return value_; }

    void show(const Property& view) override {
        const Property& value = view.fields()["value"];
        const bool isNumber = type_ == box_type::number;
        number_ = value.number();
        lastNonzero_ = number_ != 0 ? number_ : lastNonzero_;
        value_ = toQString(isNumber ? formatNumber(number_) : std::string(value.text()));
        const QString shown = fitted(value_, isNumber ? std::optional(number_) : std::nullopt,
                                     columns_ > 0 ? columns_ : Metrics::defaultColumns);
        text_ = TextBlock({shown}, metrics_.font, metrics_.lineHeight);
        const QSizeF size = metrics_.boxSize(columns_ > 0 ? columns_ : std::max<qsizetype>(3, shown.size()), 1);
        setBounds({{}, metrics_.isPd ? size - QSizeF(2, 1) : size});

        if (const Property& label = view.fields()["label"]; !label.isNull())
            label_ = toQString(label.text());
        if (label_ != labelText_.lines().value(0))
            labelText_ = TextBlock({label_}, metrics_.font, metrics_.cellHeight);
    }

    void paint(Ink& ink, const Look& look) const override {
        const Theme& theme = ink.theme();
        ink.body(bounds(), type_ == box_type::list ? Outline::List : Outline::Atom,
                 look.isSelected ? theme.accentWash : theme.box, look.isSelected ? theme.accent : theme.outline);
        text_.paint(ink, metrics_.inset() - QPointF(0, metrics_.isPd ? 0.5 : 0), theme.text);
        if (const QRectF area = labelArea(); !area.isEmpty())
            labelText_.paint(ink, area.topLeft(), ink.legible(theme.comment, area.center()));
    }

    bool isPlayable(QPointF at) const override { return bounds().contains(at); }

    Play press(const Touch& touch) override {
        if (type_ == box_type::number && touch.isAlternative) {
            remote().send({number_ != 0 ? 0 : lastNonzero_});
            return {};
        }
        const auto enter = [remote = remote(), type = type_](const std::string& text) { remote.sendValue(type, text); };
        Play play{.entry = Entry{bounds(), value_, enter}};
        if (type_ == box_type::number)
            play.drag = dragNumber(number_, limits_, [remote = remote()](double value) { remote.send({value}); });
        if (type_ == box_type::list)
            play.drag = dragElement(toInt((touch.at.x() - metrics_.inset().x()) / metrics_.cellWidth));
        return play;
    }

    Edit resized(const Box& box, QSizeF size) const override {
        return {{}, {edit::PlaceBox{box.id, box.at, metrics_.columnsIn(size.width())}}};
    }

private:
    std::function<void(QPointF, bool)> dragElement(int column) const {
        Atoms list = parseAtoms("list " + value_.toStdString());
        const std::size_t index = parseAtoms(value_.left(std::max(column, 0) + 1).toStdString()).size();
        if (index >= list.size() || !list[index].isNumber())
            return {};
        return dragNumber(list[index].number(), limits_, [remote = remote(), list, index](double value) {
            Atoms changed = list;
            changed[index] = value;
            remote.send(std::move(changed));
        });
    }

    QRectF labelArea() const override {
        if (label_.isEmpty())
            return {};
        const QSizeF size(static_cast<double>(columnCount(label_)) * metrics_.cellWidth, metrics_.cellHeight);
        const double gap = metrics_.isPd ? 3 : 6;
        if (labelSide_ == "above" || labelSide_ == "below")
            return {{0, labelSide_ == "above" ? -size.height() - 1 : bounds().height() + 2}, size};
        return {{labelSide_ == "right" ? bounds().width() + gap : -size.width() - gap, 2}, size};
    }

    std::string type_;
    qsizetype columns_;
    Metrics metrics_;
    std::string labelSide_;
    QString label_;
    std::optional<WidgetRange> limits_;
    double number_ = 0;
    double lastNonzero_ = 1;
    QString value_;
    TextBlock text_;
    TextBlock labelText_;
};

class Number2Face : public WidgetFace {
public:
    explicit Number2Face(const FaceSetup& setup)
        : WidgetFace(setup), range_(WidgetRange::of(setup.box)), digits_(widgetInteger(setup.box, "digits")),
          logHeight_(widgetNumber(setup.box, "logHeight")) {
        const std::string_view family = widgetText(setup.box, "font");
        const double size = widgetNumber(setup.box, "fontSize");
        const double height = widgetNumber(setup.box, "height");
        digitWidth_ = size * (family == "helvetica" ? 27 : family == "times" ? 25 : 31) / 36;
        font_ = patchFont(toInt(size));
        setBounds({0, 0, std::floor(digitWidth_ * digits_) + std::floor(height / 2) + 4, height});
        Number2Face::show({});
    }

    void show(const Property& view) override {
        WidgetFace::show(view);
        text_ = TextBlock({fitted(value(), number(), digits_)}, font_, bounds().height());
    }

    Play press(const Touch& /*touch*/) override {
        const auto send = [remote = remote(), range = range_](double value) { remote.send({range.clip(value)}); };
        Play play{.drag = dragNumber(number(), range_, send)};
        if (range_.logarithmic)
            play.drag =
                dragNumber(range_.fractionOf(number()) * logHeight_, WidgetRange{0, logHeight_},
                           [send, range = range_, all = logHeight_](double at) { send(range.valueAt(at / all)); });
        play.entry = {bounds(), value(), [send, remote = remote()](const std::string& text) {
                          const std::optional<double> typed = parseNumber(text);
                          typed ? send(*typed) : remote.sendValue(box_type::number2, text);
                      }};
        return play;
    }

    Edit resized(const Box& box, QSizeF size) const override {
        return sized(box,
                     {{"digits", (size.width() - size.height() / 2 - 4) / digitWidth_}, {"height", size.height()}});
    }

private:
    void paintBody(Ink& ink, const Colours& colours, const Look& /*look*/) const override {
        const double height = bounds().height();
        ink.body(bounds(), Outline::Atom, colours.body, colours.edge);
        QPainter& painter = ink.painter();
        painter.setPen(Qt::NoPen);
        painter.setBrush(colours.mark);
        painter.drawPolygon(QList<QPointF>{{3, height * 0.3}, {3 + height * 0.27, height / 2}, {3, height * 0.7}});
        text_.paint(ink, {height / 2 + 2, 0}, colours.text);
    }

    WidgetRange range_;
    int digits_;
    double logHeight_;
    double digitWidth_;
    QFont font_;
    TextBlock text_;
};

} // namespace

std::unique_ptr<Face> makeAtomFace(const FaceSetup& setup) {
    return std::make_unique<AtomFace>(setup);
}

std::unique_ptr<Face> makeNumber2Face(const FaceSetup& setup) {
    return std::make_unique<Number2Face>(setup);
}

} // namespace cordage::canvas
