#include "gui/window/OutputMeter.h"

#include "gui/boxes/Traces.h"
#include "gui/model/ServerLink.h"
#include "gui/style/Appearance.h"
#include "gui/theme/Theme.h"

#include <QPainter>
#include <QTimer>

namespace cordage {
namespace {

constexpr double decibelsShown = 60;
constexpr double loudShare = 1 - 6 / decibelsShown;
constexpr int readInterval = 40;
constexpr double fallPerRead = 0.025;
constexpr std::size_t mostBars = 8;

} // namespace

OutputMeter::OutputMeter(ServerLink& link) : link_(link), timer_(new QTimer(this)) {
    setFixedSize(96, 16);
    setAccessibleName("Output level");
    setToolTip("The output's peak, from -60 to 0 dB. The lamp shows that it has clipped.");
    timer_->setInterval(readInterval);
    connect(timer_, &QTimer::timeout, this, &OutputMeter::read);
}

void OutputMeter::setListening(bool listening) {
    isListening_ = listening;
    if (listening)
        timer_->start();
}

void OutputMeter::read() {
    const std::vector<float> peaks = link_.takePeaks();
    std::vector<double> bars = bars_;
    if (!peaks.empty())
        bars.resize(std::min(peaks.size(), mostBars));
    for (double& bar : bars)
        bar = std::max(0.0, bar - fallPerRead);
    const bool hadClipped = hasClipped_;
    for (std::size_t channel = 0; channel < peaks.size(); ++channel) {
        double& bar = bars[channel % bars.size()];
        bar = std::clamp(1 + canvas::toDecibels(peaks[channel]) / decibelsShown, bar, 1.0);
        hasClipped_ = hasClipped_ || peaks[channel] > 1;
    }
    if (bars != std::exchange(bars_, bars) || hasClipped_ != hadClipped)
        update();
    else if (!isListening_)
        timer_->stop();
}

void OutputMeter::paintEvent(QPaintEvent* /*event*/) {
    const Theme& theme = currentTheme();
    const QColor unlit = mix(theme.divider, theme.outline, 0.3);
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    const double pitch = std::min(6.0, static_cast<double>(height()) / static_cast<double>(bars_.size()));
    const double gap = pitch > 3 ? 2 : 0.5;
    QRectF track(0, (height() - pitch * static_cast<double>(bars_.size()) + gap) / 2, width() - 8, pitch - gap);
    painter.setBrush(hasClipped_ ? theme.error : unlit);
    painter.drawRoundedRect(QRectF(width() - 5, track.top(), 5, height() - 2 * track.top()), 2, 2);
    for (const double bar : bars_) {
        for (const auto& [share, colour] :
             {std::pair(1.0, unlit), {bar, theme.signalCord}, {std::min(bar, loudShare), theme.good}}) {
            painter.setBrush(colour);
            painter.drawRoundedRect(QRectF(track.topLeft(), QSizeF(track.width() * share, track.height())), 2, 2);
        }
        track.translate(0, pitch);
    }
}

void OutputMeter::mousePressEvent(QMouseEvent* /*event*/) {
    hasClipped_ = false;
    update();
}

} // namespace cordage
