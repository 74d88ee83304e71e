#include "gui/canvas/geometry/CordPath.h"

#include <QLineF>

namespace cordage::canvas {

QPointF CordPath::at(double t) const {
    const QPointF course = end - start;
    if (!isCurved)
        return start + course * t;
    // A cord leaves downward and arrives from above. The bends are kept short, so that it stays near the straight line
    // for which Pd's patches were laid out.
    const double bend = course.y() >= 0 ? std::max(course.y() * 0.45, std::min(std::abs(course.x()) * 0.2, 14.0))
                                        : std::min(14 - course.y() * 0.3, 60.0);
    // One that runs back up swings out sideways, so that it turns in a loop and not a hairpin.
    const double swing = course.y() < 0 ? std::copysign(std::min(-course.y() * 0.4, 26.0), course.x()) : 0;
    const QPointF lead(swing, std::min(bend, 60.0));
    const double u = 1 - t;
    return start * u * u * u + (start + lead) * 3 * u * u * t + (end - lead) * 3 * u * t * t + end * t * t * t;
}

QPolygonF CordPath::points(double scale) const {
    const bool isStraight = !isCurved || (start.x() == end.x() && start.y() < end.y());
    const int pieces =
        isStraight ? 1 : static_cast<int>(std::min(1 + 1.5 * std::sqrt((end - start).manhattanLength() * scale), 48.0));
    QPolygonF result;
    result.reserve(pieces + 1);
    for (int piece = 0; piece <= pieces; ++piece)
        result << at(static_cast<double>(piece) / pieces);
    return result;
}

double CordPath::distanceTo(QPointF point) const {
    const QPolygonF line = points();
    double least = QLineF(point, start).length();
    for (qsizetype index = 1; index < line.size(); ++index) {
        const QPointF side = line[index] - line[index - 1];
        const double along =
            QPointF::dotProduct(point - line[index - 1], side) / std::max(1e-9, QPointF::dotProduct(side, side));
        least = std::min(least, QLineF(point, line[index - 1] + side * std::clamp(along, 0.0, 1.0)).length());
    }
    return least;
}

QRectF CordPath::extent() const {
    return QRectF(start, end).normalized().adjusted(-14, -16, 14, 16);
}

} // namespace cordage::canvas
