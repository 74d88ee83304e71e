#include "gui/panels/ResponsePlot.h"

#include "gui/model/ServerLink.h"
#include "gui/model/Workspace.h"
#include "gui/style/Appearance.h"

#include <QPainter>
#include <QTimer>

namespace cordage {

ResponsePlot::ResponsePlot(Workspace& workspace, Address box)
    : workspace_(workspace), box_(std::move(box)), sampleRate_(workspace.link().status().sampleRate) {
    setFixedHeight(150);
    setAccessibleName("Frequency response");
    setToolTip("From the left inlet to the left outlet, with every other inlet at the last number that it was given.");
}

void ResponsePlot::showEvent(QShowEvent* /*event*/) {
    measure();
}

void ResponsePlot::measure() {
    if (!isVisible() || std::exchange(isWaiting_, true))
        return;
    const std::vector<double> frequencies = ResponseChart::frequenciesFor(sampleRate_);
    workspace_.link().ask(
        request::MeasureResponse{box_, frequencies}, this, [this, frequencies](report::Response response) {
            // At another rate, these were the wrong frequencies to ask for.
            if (response.sampleRate > 0 && response.sampleRate == std::exchange(sampleRate_, response.sampleRate)) {
                chart_ = {sampleRate_, frequencies};
                chart_.gains = std::move(response.gains);
                hasFailed_ = chart_.gains.empty();
                update();
            }
            // A filter that is slow to measure is measured less often.
            QTimer::singleShot(100 + 20 * static_cast<int>(response.millisecondsSpent), this, [this] {
                isWaiting_ = false;
                measure();
            });
        });
}

void ResponsePlot::paintEvent(QPaintEvent* /*event*/) {
    const Theme& theme = currentTheme();
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(theme.divider);
    painter.setBrush(theme.surface);
    painter.drawRoundedRect(QRectF(rect()).adjusted(0.5, 0.5, -0.5, -0.5), 4, 4);
    const QRectF area = QRectF(rect()).adjusted(4, 4, -4, -4);
    painter.setPen(theme.quietText);
    if (hasFailed_)
        painter.drawText(area, Qt::AlignCenter | Qt::TextWordWrap,
                         "No response to plot: as it is set, this filter is not linear, or rings too long.");
    else
        chart_.paint(painter, area, theme);
}

} // namespace cordage
