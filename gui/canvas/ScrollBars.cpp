#include "gui/canvas/ScrollBars.h"

#include "gui/canvas/Workbench.h"

#include <QScrollBar>

namespace cordage::canvas {

ScrollBars::ScrollBars(Workbench& bench)
    : bench_(bench), bars_{new QScrollBar(Qt::Horizontal, &bench.view()), new QScrollBar(Qt::Vertical, &bench.view())} {
    for (QScrollBar* bar : bars_) {
        bar->hide();
        bar->setCursor(Qt::ArrowCursor);
        bar->setSingleStep(20);
        bar->setContextMenuPolicy(Qt::PreventContextMenu);
        connect(bar, &QScrollBar::sliderReleased, this, &ScrollBars::follow);
        connect(bar, &QScrollBar::valueChanged, this, [this, bar](int value) {
            Viewport viewport = bench_.viewport();
            (bar->orientation() == Qt::Horizontal ? viewport.offset.rx() : viewport.offset.ry()) = -value;
            bench_.setViewport(viewport);
        });
    }
}

void ScrollBars::follow() {
    constexpr int thickness = 10;
    constexpr int margin = 24;
    // Labels and the ends of comments often stand a little beyond their canvas.
    constexpr int overhang = 4;
    const Viewport& viewport = bench_.viewport();
    const QRect content = Viewport{viewport.zoom, {}}.toWidget(bench_.scene().extent()).toRect();
    const QRect sight(-viewport.offset.toPoint(), bench_.view().size());
    const QSize room = sight.size() - QSize(thickness, thickness);
    for (QScrollBar* bar : bars_) {
        // The range would otherwise shrink under the hand.
        if (bar->isSliderDown())
            continue;
        const bool across = bar->orientation() == Qt::Horizontal;
        const auto spanOf = [across](const QRect& area) {
            return across ? std::pair(area.left(), area.right()) : std::pair(area.top(), area.bottom());
        };
        const auto [first, last] = spanOf(content);
        const auto [from, to] = spanOf(sight);
        const QSignalBlocker quiet(bar);
        bar->setRange(std::min(from, first - margin), std::max(from, last + margin - (to - from)));
        bar->setPageStep(to - from);
        bar->setValue(from);
        bar->setGeometry(across ? QRect(0, room.height(), room.width(), thickness)
                                : QRect(room.width(), 0, thickness, room.height()));
        bar->setVisible(!content.isEmpty() && (first < from - overhang || last > to + overhang));
    }
}

} // namespace cordage::canvas
