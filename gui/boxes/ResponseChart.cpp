#include "gui/boxes/ResponseChart.h"

#include <QPainter>

namespace cordage {

namespace {

constexpr double lowestChartedHertz = 20;

double chartedOctaves(double sampleRate) {
    return std::max(1.0, std::log2(sampleRate / 2 / lowestChartedHertz));
}

double chartedDecibels(double gain) {
    return std::min(1000.0, std::max(-1000.0, 20 * std::log10(gain)));
}

} // namespace

std::vector<double> ResponseChart::frequenciesFor(double sampleRate) {
    constexpr int steps = 600;
    std::vector<double> frequencies;
    for (int step = 0; step <= steps; ++step)
        frequencies.push_back(0.5 * std::exp2(chartedOctaves(sampleRate) * (step - steps) / steps));
    return frequencies;
}

void ResponseChart::paint(QPainter& painter, const QRectF& area, const Theme& theme) const {
    constexpr double range = 84;
    constexpr int markEvery = 20;
    const double highest = gains.empty() ? 0 : chartedDecibels(std::ranges::max(gains));
    const double top = std::max(0.0, std::ceil((highest - 6) / markEvery)) * markEvery + 10;
    const auto xOf = [&](double frequency) {
        return area.right() + area.width() * std::log2(2 * frequency) / chartedOctaves(sampleRate);
    };
    const auto yOf = [&](double decibels) {
        return area.top() + area.height() * std::min(1.1, (top - decibels) / range);
    };

    painter.save();
    painter.setClipRect(area, Qt::IntersectClip);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setFont(patchFont(9));
    const auto mark = [&](const QLineF& line, QPointF corner, const QString& text) {
        painter.setPen(QPen(theme.grid, 1));
        painter.drawLine(line);
        painter.setPen(theme.quietText);
        painter.drawText(corner, text);
    };
    for (const auto& [hertz, text] : {std::pair(100, "100"), {1000, "1k"}, {10000, "10k"}}) {
        const double x = xOf(hertz / sampleRate);
        mark({x, area.top(), x, area.bottom()}, {x + 2, area.bottom() - 2}, text);
    }
    for (int level = static_cast<int>(top) - 10; level > top - range; level -= markEvery) {
        const double y = yOf(level);
        mark({area.left(), y, area.right(), y}, {area.left() + 1, y - 2}, QString("%1 dB").arg(level));
    }

    QPolygonF curve;
    for (std::size_t index = 0; index < gains.size(); ++index)
        curve << QPointF(xOf(frequencies[index]), yOf(chartedDecibels(gains[index])));
    painter.setPen(Qt::NoPen);
    painter.setBrush(withAlpha(theme.signalCord, 0.15));
    painter.drawPolygon(QPolygonF(curve) << area.bottomRight() << area.bottomLeft());
    painter.setPen(QPen(theme.signalCord, 1.5));
    painter.drawPolyline(curve);
    painter.restore();
}

} // namespace cordage
