#include "gui/panels/ResponsePlot.h"

#include "core/engine/Canvas.h"
#include "core/engine/Engine.h"
#include "gui/link/EngineLink.h"
#include "gui/model/Workspace.h"
#include "gui/style/Appearance.h"
#include "objects/filters/Response.h"

#include <QElapsedTimer>
#include <QPainter>
#include <QTimer>

namespace cordage {

ResponsePlot::ResponsePlot(Workspace& workspace, Address box) : workspace_(workspace), box_(std::move(box)) {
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
    using Copy = std::pair<objects::FilterCopy, double>;
    const auto copyBox = [address = box_](Engine& engine) {
        Object* box = engine.findObject(address);
        return box != nullptr ? Copy(objects::copyOfFilter(*box), box->canvas().format().sampleRate) : Copy();
    };
    workspace_.link().ask(copyBox, this, [this](const Copy& copy) {
        QElapsedTimer spent;
        spent.start();
        if (const auto& [filter, rate] = copy; filter) {
            chart_ = {rate, ResponseChart::frequenciesFor(rate)};
            chart_.gains = objects::measureGains(filter, chart_.frequencies).value_or(std::vector<double>());
            hasFailed_ = chart_.gains.empty();
            update();
        }
        // A filter that is slow to measure is measured less often.
        QTimer::singleShot(100 + 20 * static_cast<int>(spent.elapsed()), this, [this] {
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
