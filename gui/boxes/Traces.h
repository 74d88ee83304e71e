#pragma once

#include <QPolygonF>

#include <span>

namespace cordage::canvas {

/// Samples from -1 to 1 across an area. Where several fall on one pixel, the line visits their least and greatest.
QPolygonF waveformTrace(std::span<const float> samples, const QRectF& area);

/// A quadratic spline through the middle of each side, and through both ends unless it is closed.
QPolygonF spline(const QPolygonF& controls, bool isClosed);

/// Relative to full scale, and never below -120.
double toDecibels(double amplitude);

} // namespace cordage::canvas
