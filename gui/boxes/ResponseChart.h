#pragma once

#include "gui/theme/Theme.h"

#include <QRectF>

#include <vector>

class QPainter;

namespace cordage {

/// A filter's gain in decibels, against frequency on a logarithmic axis.
struct ResponseChart {
    /// Evenly spaced along the axis. In cycles per sample.
    static std::vector<double> frequenciesFor(double sampleRate);

    double sampleRate = 48000;
    /// Rising, in cycles per sample.
    std::vector<double> frequencies{};
    std::vector<double> gains{};

    void paint(QPainter& painter, const QRectF& area, const Theme& theme) const;
};

} // namespace cordage
