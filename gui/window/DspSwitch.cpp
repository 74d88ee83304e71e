#include "gui/window/DspSwitch.h"

#include "gui/style/Appearance.h"
#include "gui/theme/Theme.h"

#include <QPainter>

namespace cordage {

DspSwitch::DspSwitch() {
    setText("DSP");
    setObjectName("dspSwitch");
    setToolTip("Sound on (Ctrl+/) or off (Ctrl+.)");
    setCheckable(true);
    setFocusPolicy(Qt::NoFocus);
    setCursor(Qt::PointingHandCursor);
}

QSize DspSwitch::sizeHint() const {
    return {fontMetrics().horizontalAdvance(text()) + 50, 24};
}

void DspSwitch::paintEvent(QPaintEvent* /*event*/) {
    const Theme& theme = currentTheme();
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    QFont bold = font();
    bold.setBold(true);
    painter.setFont(bold);
    painter.setPen(isChecked() ? theme.text : theme.quietText);
    painter.drawText(rect().adjusted(4, 0, 0, 0), Qt::AlignVCenter, text());
    const QRectF track(width() - 34, height() / 2.0 - 9, 32, 18);
    painter.setPen(Qt::NoPen);
    painter.setBrush(isChecked() ? theme.signalCord : theme.outline);
    painter.drawRoundedRect(track, 9, 9);
    painter.setBrush(Qt::white);
    painter.drawEllipse(QPointF(isChecked() ? track.right() - 9 : track.left() + 9, track.center().y()), 7, 7);
}

} // namespace cordage
