#include "gui/boxes/WidgetFace.h"

#include "core/message/Text.h"

#include <QFontMetricsF>

namespace cordage::canvas {

namespace {

QColor colourOf(const Box& box, std::string_view name) {
    const std::string_view text = widgetText(box, name);
    return text.empty() ? QColor() : QColor(toQString(text));
}

QFont labelFontOf(const Box& box) {
    QFont font = patchFont(std::max(4, widgetInteger(box, "fontSize")));
    const std::string_view family = widgetText(box, "font");
    if (family == "helvetica") {
        font.setFamilies({"Helvetica", "Nimbus Sans", "Liberation Sans", "Arial"});
        font.setStyleHint(QFont::SansSerif);
    } else if (family == "times") {
        font.setFamilies({"Times", "Nimbus Roman", "Liberation Serif", "Times New Roman"});
        font.setStyleHint(QFont::Serif);
    }
    font.setHintingPreference(QFont::PreferVerticalHinting);
    return font;
}

bool isGrey(const QColor& colour) {
    return std::max({colour.red(), colour.green(), colour.blue()}) -
               std::min({colour.red(), colour.green(), colour.blue()}) <
           12;
}

} // namespace

QColor importedColour(const QColor& colour, const Theme& theme) {
    if (!theme.isDark)
        return colour;
    // Greys change places between paper and ink, and pastels become deep tints. Strong colours suit either theme.
    const double lightness = colour.lightnessF();
    if (isGrey(colour))
        return mix(theme.comment, theme.canvas, std::pow(lightness, 0.9));
    if (lightness > 0.68)
        return QColor::fromHslF(colour.hslHueF(), colour.hslSaturationF() * 0.35F,
                                static_cast<float>(0.16 + (1 - lightness) * 0.5));
    return colour;
}

QColor levelColour(double decibels, const Theme& theme) {
    return decibels > 0 ? theme.error : decibels > -12 ? theme.signalCord : theme.good;
}

WidgetFace::WidgetFace(const FaceSetup& setup)
    : Face(setup), isPd_(setup.metrics.isPd), hidesInlets_(!widgetText(setup.box, "receive").empty()),
      hidesOutlets_(!widgetText(setup.box, "send").empty()), number_(initialValue(setup.box)),
      background_(colourOf(setup.box, "background")), foreground_(colourOf(setup.box, "foreground")),
      labelColour_(colourOf(setup.box, "labelColor")), labelFont_(labelFontOf(setup.box)),
      labelAnchor_(widgetNumber(setup.box, "labelX"), widgetNumber(setup.box, "labelY")) {
    setLabel(toQString(widgetText(setup.box, "label")));
}

void WidgetFace::setLabel(const QString& text) {
    if (text == label_.lines().value(0))
        return;
    const double height = std::round(labelFont_.pixelSize() * 0.6) * 2;
    label_ = TextBlock({text}, labelFont_, height);
    labelArea_ = text.isEmpty() ? QRectF()
                                : QRectF(labelAnchor_.x(), labelAnchor_.y() - height / 2,
                                         QFontMetricsF(labelFont_).horizontalAdvance(text), height);
}

void WidgetFace::show(const Property& view) {
    number_ = view.fields()["value"].number(number_);
    if (const Property& label = view.fields()["label"]; !label.isNull())
        setLabel(toQString(label.text()));
}

QString WidgetFace::value() const {
    return toQString(formatNumber(number_));
}

WidgetFace::Colours WidgetFace::coloursIn(const Theme& theme, bool isSelected) const {
    const auto adapted = [&](const QColor& colour) { return isPd_ ? importedColour(colour, theme) : colour; };
    // Pd's own black on white is no choice of the author's.
    const bool isPlain = !background_.isValid() || (isPd_ && isGrey(background_) && background_.lightness() > 248);
    const bool isUnmarked = !foreground_.isValid() || (isPd_ && foreground_ == Qt::black);

    Colours colours{theme.box, isSelected ? theme.accent : theme.outline, theme.accent, theme.text};
    if (!isPlain)
        colours.body = adapted(background_);
    if (!isUnmarked)
        colours.mark = colours.text = adapted(foreground_);
    else if (!isPlain)
        colours.mark = theme.text;
    if (!isPlain || !isUnmarked) {
        colours.mark = readable(colours.mark, colours.body, 2.5);
        colours.text = readable(colours.text, colours.body);
    }
    return colours;
}

void WidgetFace::paint(Ink& ink, const Look& look) const {
    const Theme& theme = ink.theme();
    paintBody(ink, coloursIn(theme, look.isSelected), look);
    if (labelArea_.isEmpty())
        return;
    // The author's colour stands wherever it can be read.
    QColor colour = look.isSelected ? theme.accent : labelColour_;
    if (!colour.isValid() || contrast(colour, ink.paperAt(labelArea_.center())) < 3)
        colour = ink.legible(colour.isValid() ? importedColour(colour, theme) : theme.comment, labelArea_.center());
    label_.paint(ink, labelArea_.topLeft(), colour);
}

Edit WidgetFace::sized(const Box& box, std::initializer_list<std::pair<std::string_view, double>> sizes) {
    Edit change;
    for (const auto& [name, size] : sizes)
        change.steps.emplace_back(
            edit::SetBoxProperty{box.id, std::string(name), storedProperty(box.type, name, std::round(size))});
    return change;
}

} // namespace cordage::canvas
