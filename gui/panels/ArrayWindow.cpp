#include "gui/panels/ArrayWindow.h"

#include "core/message/Text.h"
#include "gui/boxes/Traces.h"
#include "gui/model/CanvasModel.h"
#include "gui/style/Appearance.h"
#include "gui/style/Controls.h"
#include "gui/theme/Theme.h"

#include <QMouseEvent>
#include <QPainter>
#include <QUndoStack>

namespace cordage {

ArrayWindow::ArrayWindow(Workspace& workspace, Address box, QWidget* parent)
    : BoxWindow(workspace, std::move(box), parent) {
    setMinimumSize(240, 140);
    resize(620, 320);
    setCursor(Qt::CrossCursor);
    start();
}

void ArrayWindow::present(const Property& view) {
    array_ = ArrayView::from(view);
    if (const Property::List& range = array_.graph["range"].list(); range.size() == 4 && range[1] != range[3]) {
        top_ = range[1].number();
        bottom_ = range[3].number();
    }
    update();
}

QRectF ArrayWindow::plotArea() const {
    return QRectF(rect()).adjusted(52.5, 16.5, -16.5, -28.5);
}

QPointF ArrayWindow::pointAt(QPointF position) const {
    const QRectF area = plotArea();
    const double last = std::max(1.0, static_cast<double>(array_.size) - 1);
    return {std::round((position.x() - area.left()) / area.width() * last),
            std::lerp(top_, bottom_, std::clamp((position.y() - area.top()) / area.height(), 0.0, 1.0))};
}

void ArrayWindow::paintEvent(QPaintEvent* /*event*/) {
    const Theme& theme = currentTheme();
    const QRectF area = plotArea();
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(theme.outline);
    painter.setBrush(theme.box);
    painter.drawRect(area);
    for (const double share : {0.0, 0.5, 1.0}) {
        const double y = std::lerp(area.top(), area.bottom(), share);
        painter.setPen(theme.quietText);
        painter.drawText(QRectF(0, y - 10, area.left() - 8, 20), Qt::AlignRight | Qt::AlignVCenter,
                         toQString(formatNumber(std::lerp(top_, bottom_, share))));
    }
    const QRectF caption(area.left(), area.bottom() + 4, area.width(), 20);
    painter.drawText(caption, Qt::AlignVCenter, toQString(array_.name));
    painter.drawText(caption, Qt::AlignRight | Qt::AlignVCenter, QString("%1 points").arg(array_.size));
    painter.setPen(theme.grid);
    painter.drawLine(QLineF(area.left(), area.center().y(), area.right(), area.center().y()));
    if (!array_.values)
        return;
    std::vector<float> scaled;
    for (const float value : *array_.values)
        scaled.push_back(static_cast<float>(2 * (value - bottom_) / (top_ - bottom_) - 1));
    painter.setPen(QPen(theme.accent, array_.isSummary() ? 1 : 1.5));
    painter.drawPolyline(canvas::waveformTrace(scaled, area));
}

void ArrayWindow::keyPressEvent(QKeyEvent* event) {
    const Document* document = model().document();
    if (document != nullptr && event->matches(QKeySequence::Undo))
        document->history().undo();
    else if (document != nullptr && event->matches(QKeySequence::Redo))
        document->history().redo();
    else
        BoxWindow::keyPressEvent(event);
}

void ArrayWindow::mousePressEvent(QMouseEvent* event) {
    stroke_.emplace(model(), box().path.back(), model().document(), isKept(), "Draw");
    lastDrawn_ = pointAt(event->position());
    mouseMoveEvent(event);
}

void ArrayWindow::mouseMoveEvent(QMouseEvent* event) {
    if (!stroke_ || !array_.isEditable || !event->buttons().testFlag(Qt::LeftButton))
        return;
    const QPointF from = std::exchange(lastDrawn_, pointAt(event->position()));
    stroke_->send({Symbol("draw"), from.x(), from.y(), lastDrawn_.x(), lastDrawn_.y()});
}

} // namespace cordage
