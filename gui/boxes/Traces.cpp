#include "gui/boxes/Traces.h"

namespace cordage::canvas {

QPolygonF waveformTrace(std::span<const float> samples, const QRectF& area) {
    const auto stride = std::max<std::size_t>(1, samples.size() / static_cast<std::size_t>(std::abs(area.width()) + 1));
    const double step = area.width() / static_cast<double>(std::max<std::size_t>(2, samples.size()) - 1);
    const auto pointOf = [&](const float& sample) {
        const double level = std::isnan(sample) ? 0 : std::clamp(sample, -1.0F, 1.0F);
        return QPointF(area.left() + static_cast<double>(&sample - samples.data()) * step,
                       area.center().y() - level * area.height() / 2);
    };
    QPolygonF points;
    for (std::size_t start = 0; start < samples.size(); start += stride) {
        const auto [low, high] =
            std::ranges::minmax_element(samples.subspan(start, std::min(stride, samples.size() - start)));
        points << pointOf(*std::min(low, high));
        if (low != high)
            points << pointOf(*std::max(low, high));
    }
    return points;
}

QPolygonF spline(const QPolygonF& controls, bool isClosed) {
    constexpr int pieces = 10;
    const qsizetype count = controls.size();
    if (count < 3)
        return controls;
    QPolygonF points;
    for (qsizetype index = 1; index <= (isClosed ? count : count - 2); ++index) {
        const QPointF corner = controls[index % count];
        const QPointF before = controls[index - 1];
        const QPointF after = controls[(index + 1) % count];
        const QPointF start = !isClosed && index == 1 ? before : (before + corner) / 2;
        const QPointF end = !isClosed && index == count - 2 ? after : (corner + after) / 2;
        for (int piece = points.empty() ? 0 : 1; piece <= pieces; ++piece) {
            const double t = static_cast<double>(piece) / pieces;
            points << start * (1 - t) * (1 - t) + corner * 2 * t * (1 - t) + end * t * t;
        }
    }
    return points;
}

double toDecibels(double amplitude) {
    return amplitude > 1e-6 ? 20 * std::log10(std::min(amplitude, 1e6)) : -120;
}

} // namespace cordage::canvas
