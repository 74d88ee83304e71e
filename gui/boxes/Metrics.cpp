#include "gui/boxes/Metrics.h"

#include "core/message/Atom.h"
#include "gui/theme/Theme.h"

#include <QFontMetricsF>

namespace cordage::canvas {

Metrics Metrics::of(int fontSize, bool isPd) {
    struct Cell {
        int size, width, height, pitch;
    };
    static constexpr std::array<Cell, 6> cells{
        {{8, 5, 11, 10}, {10, 6, 13, 13}, {12, 7, 16, 15}, {16, 10, 19, 19}, {24, 14, 29, 29}, {36, 22, 44, 43}}};
    Cell cell = cells.front();
    for (const Cell& each : cells)
        cell = each.size <= fontSize ? each : cell;

    QFont font = patchFont(cell.size);
    font.setHintingPreference(QFont::PreferVerticalHinting);
    font.setKerning(false);
    font.setLetterSpacing(QFont::AbsoluteSpacing, cell.width - QFontMetricsF(font).horizontalAdvance(u'0'));
    return {static_cast<double>(cell.width), static_cast<double>(cell.height),
            static_cast<double>(isPd ? cell.pitch : cell.height), isPd, font};
}

QSizeF Metrics::boxSize(qsizetype columns, qsizetype lines) const {
    return {static_cast<double>(columns) * cellWidth + 2 * inset().x(),
            static_cast<double>(lines) * lineHeight + 2 * inset().y()};
}

int Metrics::columnsIn(double boxWidth) const {
    return std::max(1, toInt(std::round((boxWidth - 2 * inset().x()) / cellWidth)));
}

qsizetype columnCount(const QString& line) {
    return std::ranges::count_if(line, [](QChar unit) { return !unit.isLowSurrogate(); });
}

QStringList wrapText(const QString& text, int columns) {
    QStringList lines;
    qsizetype start = 0;
    while (start < text.size()) {
        qsizetype end = start;
        qsizetype lastSpace = -1;
        bool closed = false;
        for (int used = 0; end < text.size() && text[end] != u'\n' && used < columns && !closed; ++used) {
            lastSpace = text[end] == u' ' ? end : lastSpace;
            closed = text[end] == u';' && (end == 0 || text[end - 1] != u'\\');
            end += text[end].isHighSurrogate() && end + 1 < text.size() ? 2 : 1;
        }
        if (!closed && end < text.size() && !text[end].isSpace() && lastSpace > start)
            end = lastSpace;
        lines << text.sliced(start, end - start);
        start = end < text.size() && text[end].isSpace() ? end + 1 : end;
    }
    if (lines.empty() || text.endsWith(u'\n'))
        lines << QString();
    return lines;
}

} // namespace cordage::canvas
