#pragma once

#include <QFont>
#include <QGlyphRun>
#include <QStringList>

namespace cordage::canvas {

class Ink;

/// Lines of plain text. They are shaped once, when first seen, and then drawn at any zoom.
class TextBlock {
public:
    TextBlock() = default;
    TextBlock(QStringList lines, const QFont& font, double lineHeight);

    const QStringList& lines() const { return lines_; }
    /// Text too small to read is drawn as bars.
    void paint(Ink& ink, QPointF corner, const QColor& colour) const;

private:
    void shape() const;

    QStringList lines_;
    QFont font_;
    double lineHeight_ = 0;
    mutable std::optional<QList<QGlyphRun>> runs_;
};

} // namespace cordage::canvas
