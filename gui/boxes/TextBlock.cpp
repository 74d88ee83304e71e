#include "gui/boxes/TextBlock.h"

#include "gui/boxes/Ink.h"

#include <QTextLayout>

namespace cordage::canvas {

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
    if (!runs_)
        shape();
    ink.glyphs(*runs_, corner, colour);
}

} // namespace cordage::canvas
