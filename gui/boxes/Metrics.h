#pragma once

#include <QFont>
#include <QSizeF>
#include <QStringList>

namespace cordage::canvas {

/// The sizes of text. Characters stand in Pd's cells, so a patch has the same layout on every system.
struct Metrics {
    static constexpr int defaultColumns = 60;

    double cellWidth;
    double cellHeight;
    /// From one line to the next. Pd sets lines closer than its cells are high, and comments are laid out for that.
    double lineHeight;
    /// Boxes are exactly as large as Pd's.
    bool isPd;
    QFont font;

    /// Rounds down to one of Pd's six sizes.
    static Metrics of(int fontSize, bool isPd);

    /// From the corner of a box to that of its first cell.
    QPointF inset() const { return {isPd ? 2.0 : 5.0, 2.5 + (cellHeight - lineHeight) / 2}; }
    /// From the side of a box to the middle of its outermost port.
    double portInset() const { return isPd ? 4.5 : 6.5; }
    QSizeF boxSize(qsizetype columns, qsizetype lines) const;
    int columnsIn(double boxWidth) const;

    bool operator==(const Metrics& other) const { return cellWidth == other.cellWidth && isPd == other.isPd; }
};

/// In characters, where QString counts some twice.
qsizetype columnCount(const QString& line);

/// Breaks at the last space that fits, or else in mid-word, and also after each line end and each `;`.
QStringList wrapText(const QString& text, int columns);

inline QString toQString(std::string_view text) {
    return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

} // namespace cordage::canvas
