#include "gui/canvas/painting/Probes.h"

#include "gui/boxes/Traces.h"
#include "gui/canvas/Workbench.h"
#include "gui/canvas/painting/Overlays.h"
#include "gui/canvas/painting/ScenePainter.h"
#include "gui/model/Probe.h"

#include <QPainter>

namespace cordage::canvas {

namespace {

constexpr double probeLine = 16;
constexpr std::size_t probeMessages = 4;
constexpr QSizeF probeSize(196, (probeMessages + 1) * probeLine + 14);

/// From a rising crossing of the mean, so that a steady tone stands still.
std::span<const float> steadied(std::span<const float> samples) {
    const std::size_t half = samples.size() / 2;
    const auto [low, high] = std::ranges::minmax(samples);
    const float middle = (low + high) / 2;
    for (std::size_t at = 1; at < half; ++at)
        if (samples[at - 1] < middle && samples[at] >= middle)
            return samples.subspan(at, half);
    return samples.last(samples.size() - half);
}

/// Each of these returns the card's caption.
QString paintWaveforms(QPainter& painter, const Theme& theme, const ProbeReading& reading, const QRectF& area) {
    if (reading.waveforms.empty() || reading.waveforms.front().empty())
        return "No signal. Is DSP on?";
    painter.fillRect(QRectF(area.left(), std::round(area.center().y()), area.width(), 1), theme.divider);
    // Signals such as frequencies are far outside the range of sound, and quiet ones far within it.
    const float reach = std::isfinite(reading.peak) ? std::max(reading.peak, 1e-4F) : 1;
    for (const std::vector<float>& channel : reading.waveforms) {
        const std::span<const float> part = steadied(channel);
        std::vector<float> scaled(part.size());
        std::ranges::transform(part, scaled.begin(), [reach](float sample) { return sample / reach; });
        painter.setPen(QPen(withAlpha(theme.signalCord, &channel == &reading.waveforms.front() ? 1 : 0.45), 1));
        painter.drawPolyline(waveformTrace(scaled, area.adjusted(0, 3, 0, -3)));
    }
    const auto [low, high] = std::ranges::minmax(reading.waveforms.front());
    QString caption = low == high ? QString("steady at %1").arg(static_cast<double>(low))
                                  : QString("peak %1  %2 dB")
                                        .arg(static_cast<double>(reading.peak), 0, 'g', 3)
                                        .arg(toDecibels(reading.rms), 0, 'f', 1);
    return reading.channels > 1 ? caption + QString("  ×%1").arg(reading.channels) : caption;
}

QString paintMessages(QPainter& painter, const Theme& theme, const ProbeReading& reading, const QRectF& area) {
    const auto latest = std::span(reading.messages).last(std::min(reading.messages.size(), probeMessages));
    QRectF line(area.left(), area.top(), area.width(), probeLine);
    for (auto message = latest.rbegin(); message != latest.rend(); ++message) {
        painter.setPen(message == latest.rbegin() ? theme.text : theme.quietText);
        painter.drawText(line, Qt::AlignVCenter | Qt::TextSingleLine,
                         painter.fontMetrics().elidedText(toQString(*message), Qt::ElideRight, toInt(line.width())));
        line.translate(0, probeLine);
    }
    return reading.count == 0   ? QString("No messages yet")
           : reading.count == 1 ? QString("1 message")
                                : QString("%1 messages").arg(reading.count);
}

} // namespace

Probes::Probes(Workbench& bench) : bench_(bench) {}

Probes::~Probes() = default;

Probes::Card& Probes::open(const Ends& cord) {
    Card& card = cards_[cord];
    if (!card.probe) {
        card.probe = bench_.model().probe(cord.from);
        QObject::connect(card.probe.get(), &Probe::changed, card.probe.get(),
                         [this, &card] { bench_.view().update(card.area.toAlignedRect()); });
    }
    bench_.view().update();
    return card;
}

void Probes::hover(const std::optional<Ends>& cord) {
    if (std::erase_if(cards_, [&](const auto& card) { return !card.second.isPinned && card.first != cord; }) > 0)
        bench_.view().update();
    if (cord)
        open(*cord);
}

void Probes::togglePin(const Ends& cord) {
    if (std::exchange(open(cord).isPinned, true))
        cards_.erase(cord);
}

bool Probes::click(QPointF point) {
    return bench_.mode() != CanvasMode::Present && std::erase_if(cards_, [&](const auto& card) {
                                                       return card.second.isPinned && card.second.area.contains(point);
                                                   }) > 0;
}

const ProbeReading* Probes::reading(const Ends& cord) const {
    const auto card = cards_.find(cord);
    return card != cards_.end() ? &card->second.probe->reading() : nullptr;
}

void Probes::paint(QPainter& painter) {
    if (bench_.mode() == CanvasMode::Present)
        return;
    std::erase_if(cards_, [&](const auto& card) { return bench_.scene().find(card.first) == nullptr; });
    const Theme& theme = bench_.theme();
    for (auto& [cord, card] : cards_) {
        const Wire& wire = *bench_.scene().find(cord);
        // The middle of a multichannel cord shows its width.
        const double along = wire.channels > 1 ? 0.8 : 0.5;
        const QPointF anchor = bench_.viewport().toWidget(wire.path(bench_.options().curvedCords).at(along));
        // The card stands clear of the two boxes where it can.
        const double clear = bench_.viewport().toWidget(wire.from->bounds | wire.to->bounds).right() - anchor.x();
        double left = anchor.x() + std::clamp(clear, 0.0, 140.0) + 16;
        if (left + probeSize.width() > bench_.view().width() && anchor.x() > probeSize.width() + 16)
            left = anchor.x() - probeSize.width() - 16;
        card.area = QRectF(QPointF(left, anchor.y() - probeSize.height() / 2).toPoint(), probeSize);

        painter.setRenderHint(QPainter::Antialiasing);
        painter.setPen(QPen(theme.outline, 1, Qt::DotLine));
        painter.drawLine(anchor, QPointF(card.area.center().x(), anchor.y()));
        painter.setPen(Qt::NoPen);
        painter.setBrush(cordColour(theme, wire.isSignal));
        painter.drawEllipse(anchor, 3, 3);
        paintCard(painter, theme, card.area);

        painter.setFont(patchFont(11));
        const QRectF inside = card.area.adjusted(9, 6, -9, -6);
        const QString caption = (wire.isSignal ? paintWaveforms : paintMessages)(
            painter, theme, card.probe->reading(), inside.adjusted(0, probeLine + 2, 0, 0));
        painter.setPen(theme.quietText);
        painter.setFont(patchFont(10));
        painter.drawText(inside, Qt::AlignTop, caption);
        if (card.isPinned)
            painter.drawText(inside, Qt::AlignTop | Qt::AlignRight, "✕");
    }
}

} // namespace cordage::canvas
