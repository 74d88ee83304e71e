#include "gui/boxes/Ink.h"

#include <QPainter>
#include <QPainterPath>

namespace cordage::canvas {

namespace {

/// A polygon with each corner rounded by its own radius.
QPainterPath roundedPolygon(const std::vector<std::pair<QPointF, double>>& corners) {
    QPainterPath path;
    for (std::size_t index = 0; index < corners.size(); ++index) {
        const auto [corner, radius] = corners[index];
        const auto toward = [&, corner = corner, radius = radius](std::size_t other) {
            const QLineF side(corner, corners[other % corners.size()].first);
            return side.length() > 0 ? side.pointAt(std::min(0.5, radius / side.length())) : corner;
        };
        const QPointF start = toward(index + corners.size() - 1);
        index == 0 ? path.moveTo(start) : path.lineTo(start);
        path.quadTo(corner, toward(index + 1));
    }
    path.closeSubpath();
    return path;
}

QPainterPath outlinePath(const QRectF& area, Outline outline, double scale) {
    const double round = 3 * scale;
    const double sharp = 0.5 * scale;
    const double cut = std::min(6 * scale, area.height() / 3);
    const double right = area.right();
    std::vector<std::pair<QPointF, double>> corners{{area.bottomLeft(), round}, {area.topLeft(), round}};
    const auto add = [&](std::initializer_list<QPointF> points) {
        for (const QPointF point : points)
            corners.emplace_back(point, sharp);
    };
    if (outline == Outline::Message) {
        const double notch = right - 3.5 * scale;
        add({area.topRight(), {notch, area.top() + cut}, {notch, area.bottom() - cut}, area.bottomRight()});
    } else if (outline == Outline::Atom) {
        add({{right - cut, area.top()}, {right, area.top() + cut}});
        corners.emplace_back(area.bottomRight(), round);
    } else if (outline == Outline::List) {
        add({{right - cut, area.top()}, {right, area.top() + cut}});
        add({{right, area.bottom() - cut}, {right - cut, area.bottom()}});
    } else {
        QPainterPath path;
        const double half = std::min(area.width(), area.height()) / 2;
        const double radius = outline == Outline::Pill ? half : std::min(half, 2.4 * scale);
        path.addRoundedRect(area, radius, radius);
        return path;
    }
    return roundedPolygon(corners);
}

void drawBody(QPainter& painter, const QRectF& area, Outline outline, const QColor& fill, const QColor& edge,
              double scale) {
    const double width = edge.alpha() > 0 ? std::max(1.0, std::floor(scale + 0.25)) : 0;
    QPen pen(edge, width);
    if (outline == Outline::Dashed)
        pen.setDashPattern({3, 2.5});
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(width > 0 ? pen : QPen(Qt::NoPen));
    painter.setBrush(fill.alpha() > 0 ? QBrush(fill) : QBrush());
    painter.drawPath(outlinePath(area.adjusted(width / 2, width / 2, -width / 2, -width / 2), outline, scale));
}

} // namespace

Ink::Ink(QPainter& painter, const Theme& theme, double zoom, QPointF offset, Stamps* stamps)
    : painter_(painter), theme_(theme), stamps_(stamps), zoom_(zoom), scale_(zoom * painter.deviceTransform().m11()),
      zero_(painter.deviceTransform().map(offset)),
      fromDevice_(painter.deviceTransform().inverted() * painter.worldTransform()) {
    constexpr std::size_t mostStamps = 1500;
    if (stamps != nullptr && (stamps->scale != scale_ || stamps->images.size() > mostStamps))
        *stamps = {scale_, {}};
    zero_ = {snap(zero_.x()), snap(zero_.y())};
    painter.save();
    setOrigin({});
}

Ink::~Ink() {
    painter_.restore();
}

void Ink::setOrigin(QPointF origin) {
    origin_ = origin;
    deviceOrigin_ = zero_ + QPointF(snap(origin.x() * scale_), snap(origin.y() * scale_));
    if (space_ == Space::Canvas)
        space_ = Space::Unset;
}

QPainter& Ink::painter() {
    if (std::exchange(space_, Space::Canvas) != Space::Canvas)
        painter_.setWorldTransform(QTransform(scale_, 0, 0, scale_, deviceOrigin_.x(), deviceOrigin_.y()) *
                                   fromDevice_);
    painter_.setRenderHint(QPainter::Antialiasing);
    return painter_;
}

QPainter& Ink::devicePainter() {
    if (std::exchange(space_, Space::Device) != Space::Device)
        painter_.setWorldTransform(fromDevice_);
    return painter_;
}

QRectF Ink::toDevice(const QRectF& area) const {
    const QPointF corner(snap(area.left() * scale_), snap(area.top() * scale_));
    return {deviceOrigin_ + corner, QSizeF(std::max(1.0, snap(area.right() * scale_) - corner.x()),
                                           std::max(1.0, snap(area.bottom() * scale_) - corner.y()))};
}

void Ink::body(const QRectF& area, Outline outline, const QColor& fill, const QColor& edge) {
    constexpr double largestStamp = 40000;
    const QRectF target = toDevice(area);
    if (stamps_ == nullptr || target.width() * target.height() > largestStamp) {
        drawBody(devicePainter(), target, outline, fill, edge, scale_);
        return;
    }
    const QSize size = target.size().toSize();
    QImage& stamp = stamps_->images[{size.width(), size.height(), outline, fill.rgba(), edge.rgba()}];
    if (stamp.isNull()) {
        stamp = QImage(size, QImage::Format_ARGB32_Premultiplied);
        stamp.fill(Qt::transparent);
        QPainter painter(&stamp);
        drawBody(painter, stamp.rect(), outline, fill, edge, scale_);
    }
    devicePainter().drawImage(target.topLeft(), stamp);
}

void Ink::fill(const QRectF& area, const QColor& colour) {
    constexpr double reach = 1e6;
    if (area.width() <= 0 || area.height() <= 0)
        return;
    const QRectF target = toDevice(area) & QRectF(-reach, -reach, 2 * reach, 2 * reach);
    if (stamps_ != nullptr)
        devicePainter().fillRect(target.toRect(), colour);
    else
        devicePainter().fillRect(target, colour);
}

void Ink::line(const QPolygonF& points, const QColor& colour, double width, bool quick) {
    if (points.size() < 2)
        return;
    if (!quick || stamps_ == nullptr) {
        painter().setPen(QPen(colour, std::max(width, 1 / scale_), Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
        painter_.drawPolyline(points);
        return;
    }
    // Qt has a fast way to draw lines of one pixel, so a wider one is made of several.
    devicePainter().setRenderHint(QPainter::Antialiasing);
    if (painter_.pen().color() != colour || painter_.pen().widthF() != 0 || painter_.pen().style() != Qt::SolidLine)
        painter_.setPen(QPen(colour, 0));
    const int strands = std::max(1, qRound(width * scale_));
    const QPointF course = points.back() - points.front();
    const QPointF across = QPointF(course.y(), -course.x()) / std::max(1e-9, std::hypot(course.x(), course.y()));
    QVarLengthArray<QPointF, 64> strand(points.size());
    for (int index = 0; index < strands; ++index) {
        const QPointF shift = deviceOrigin_ + across * 0.9 * (index - (strands - 1) / 2.0);
        std::ranges::transform(points, strand.begin(), [&](QPointF point) { return point * scale_ + shift; });
        painter_.drawPolyline(strand.data(), static_cast<int>(strand.size()));
    }
}

void Ink::glyphs(const QList<QGlyphRun>& runs, QPointF corner, const QColor& colour) {
    if (painter().pen().color() != colour || painter_.pen().style() != Qt::SolidLine)
        painter_.setPen(colour);
    // A corner on a whole pixel keeps stems and baselines sharp.
    corner = QPointF(snap(corner.x() * scale_), snap(corner.y() * scale_)) / scale_;
    for (const QGlyphRun& run : runs)
        painter_.drawGlyphRun(corner, run);
}

void Ink::addPaper(const QRectF& area, const QColor& colour) {
    papers_.emplace_back(area.translated(origin_), colour);
}

const QColor& Ink::paperAt(QPointF at) const {
    const auto under = std::find_if(papers_.rbegin(), papers_.rend(),
                                    [&](const auto& paper) { return paper.first.contains(at + origin_); });
    return under != papers_.rend() ? under->second : theme_.canvas;
}

QColor Ink::legible(const QColor& colour, QPointF at) {
    const QColor& paper = paperAt(at);
    QColor& result = legible_[{colour.rgb(), paper.rgb()}];
    if (!result.isValid())
        result = readable(colour, paper);
    return result;
}

} // namespace cordage::canvas
