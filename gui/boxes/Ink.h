#pragma once

#include "gui/theme/Theme.h"

#include <QGlyphRun>
#include <QImage>
#include <QTransform>

#include <map>

namespace cordage::canvas {

enum class Outline { Rounded, Dashed, Message, Atom, List, Pill };

/// Pictures of box bodies at one scale. Most boxes share a few, and copying one is ten times quicker than drawing it.
struct Stamps {
    double scale = 0;
    std::map<std::tuple<int, int, Outline, QRgb, QRgb>, QImage> images;
};

/// Draws in a canvas's coordinates, relative to an origin, with edges on whole device pixels at any zoom.
class Ink {
public:
    /// `offset` is where the canvas's zero falls on the painter. Without stamps all is drawn as vectors.
    Ink(QPainter& painter, const Theme& theme, double zoom, QPointF offset, Stamps* stamps);
    Ink(const Ink&) = delete;
    Ink& operator=(const Ink&) = delete;
    ~Ink();

    const Theme& theme() const { return theme_; }
    double zoom() const { return zoom_; }
    /// Device pixels to one of the canvas.
    double scale() const { return scale_; }
    /// False when boxes are so small that ports and ornaments would be specks.
    bool isDetailed() const { return zoom_ >= 0.4; }

    QPointF origin() const { return origin_; }
    void setOrigin(QPointF origin);

    void body(const QRectF& area, Outline outline, const QColor& fill, const QColor& edge);
    void fill(const QRectF& area, const QColor& colour);
    /// A `quick` line gives up a little smoothness for several times the speed.
    void line(const QPolygonF& points, const QColor& colour, double width, bool quick = false);
    void glyphs(const QList<QGlyphRun>& runs, QPointF corner, const QColor& colour);
    /// For anything else. It is set up for the present origin, until the next call of another function here.
    QPainter& painter();

    /// Notes a coloured ground, for legible().
    void addPaper(const QRectF& area, const QColor& colour);
    const QColor& paperAt(QPointF at) const;
    /// The colour, changed if it must be to be read at this point.
    QColor legible(const QColor& colour, QPointF at);

private:
    enum class Space { Unset, Device, Canvas };
    QPainter& devicePainter();
    double snap(double coordinate) const { return stamps_ != nullptr ? std::floor(coordinate + 0.5) : coordinate; }
    QRectF toDevice(const QRectF& area) const;

    QPainter& painter_;
    const Theme& theme_;
    Stamps* stamps_;
    double zoom_;
    double scale_;
    QPointF zero_;
    /// Cancels what the device adds to the painter's own transform.
    QTransform fromDevice_;
    QPointF origin_;
    QPointF deviceOrigin_;
    Space space_ = Space::Unset;
    std::vector<std::pair<QRectF, QColor>> papers_;
    std::map<std::pair<QRgb, QRgb>, QColor> legible_;
};

} // namespace cordage::canvas
