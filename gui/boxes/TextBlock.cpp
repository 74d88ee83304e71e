#include "gui/boxes/TextBlock.h"

#include "gui/boxes/Ink.h"

#include <QFontMetricsF>
#include <QPaintEngine>
#include <QPainter>
#include <QTextLayout>

namespace cordage::canvas {

namespace {

/// SVG has no glyphs, and Qt writes no letter spacing into it, so there the size of the font makes a line fit.
void paintCharacters(QPainter& painter, const QStringList& lines, const QFont& spaced, double lineHeight,
                     QPointF corner, const QColor& colour) {
    QFont font = spaced;
    font.setLetterSpacing(QFont::AbsoluteSpacing, 0);
    font.setFamily(QFontInfo(font).family());
    const QFontMetricsF metrics(font);
    const double share = 1 + spaced.letterSpacing() / metrics.horizontalAdvance(u'0');
    font.setPointSizeF(spaced.pixelSize() * std::clamp(share, 0.8, 1.2) * 72 / painter.device()->logicalDpiY());
    painter.setFont(font);
    painter.setPen(colour);
    corner.ry() += std::round((lineHeight + metrics.ascent() - metrics.descent()) / 2);
    for (const QString& line : lines) {
        painter.drawText(corner, line);
        corner.ry() += lineHeight;
    }
}

} // namespace

TextBlock::TextBlock(QStringList lines, const QFont& font, double lineHeight)
    : lines_(std::move(lines)), font_(font), lineHeight_(lineHeight) {}

void TextBlock::shape() const {
    QTextLayout layout(lines_.join(QChar::LineSeparator), font_);
    QTextOption option(Qt::AlignLeft | Qt::AlignAbsolute);
    option.setWrapMode(QTextOption::NoWrap);
    layout.setTextOption(option);
    layout.beginLayout();
    double top = 0;
    for (QTextLine line = layout.createLine(); line.isValid(); line = layout.createLine()) {
        line.setLineWidth(0);
        const double baseline = std::round((lineHeight_ + line.ascent() - line.descent()) / 2);
        line.setPosition({0, top + baseline - line.ascent()});
        top += lineHeight_;
    }
    layout.endLayout();
    runs_ = layout.glyphRuns();
}

void TextBlock::paint(Ink& ink, QPointF corner, const QColor& colour) const {
    constexpr double smallestLegible = 5.5;
    const double size = font_.pixelSize();
    if (size * ink.zoom() < smallestLegible) {
        for (const QString& line : lines_) {
            ink.fill({corner.x(), corner.y() + 0.35 * lineHeight_, 0.58 * size * static_cast<double>(line.size()),
                      0.3 * lineHeight_},
                     withAlpha(colour, 0.35));
            corner.ry() += lineHeight_;
        }
        return;
    }
    if (ink.painter().paintEngine()->type() == QPaintEngine::SVG)
        return paintCharacters(ink.painter(), lines_, font_, lineHeight_, corner, colour);
    if (!runs_)
        shape();
    ink.glyphs(*runs_, corner, colour);
}

} // namespace cordage::canvas
