#include "gui/canvas/painting/ViewPainter.h"

#include "gui/canvas/Tips.h"
#include "gui/canvas/Workbench.h"
#include "gui/canvas/gestures/Mouse.h"
#include "gui/canvas/painting/Overlays.h"
#include "gui/canvas/painting/Probes.h"
#include "gui/canvas/painting/ScenePainter.h"
#include "gui/canvas/typing/Typing.h"

#include <QPainter>

namespace cordage::canvas {

void ViewPainter::paint(QPainter& painter, const QRect& area) {
    painter.fillRect(area, bench_.theme().canvas);
    if (bench_.isEditing() && bench_.options().showGrid)
        paintGrid(painter, bench_.theme(), bench_.viewport(), area);
    paintCanvas(painter, area);
    if (bench_.scene().extent().isEmpty())
        paintInvitation(painter);
    minimap_.paint(painter);
    bench_.probes().paint(painter);
    paintTip(painter);
}

void ViewPainter::paintCanvas(QPainter& painter, const QRect& area) {
    const Viewport& viewport = bench_.viewport();
    const CanvasOptions& options = bench_.options();
    const QRectF visible = viewport.toCanvas(QRectF(area));
    Scene& scene = bench_.scene();
    const bool isWhole = scene.role() == Scene::Role::Whole;

    Ink ink(painter, bench_.theme(), viewport.zoom, viewport.offset, &stamps_);
    if (isWhole)
        paintGraphFrame(ink, scene);
    paintScene(ink, scene, visible,
               {&bench_.selection(), bench_.mouse().hover(), bench_.isEditing(), options.curvedCords,
                options.showOrder && bench_.isEditing(), bench_.typing().box()});
    if (isWhole && options.showCosts)
        paintCosts(ink, scene, visible);
    if (isWhole)
        paintBreakpoints(ink, scene, options.curvedCords);
    bench_.typing().paint(ink);
    if (const Gesture* gesture = bench_.mouse().gesture())
        gesture->paint(ink);
}

void ViewPainter::paintTip(QPainter& painter) const {
    constexpr int widest = 340;
    constexpr int flags = Qt::TextWordWrap;
    const Mouse& mouse = bench_.mouse();
    Tip tip;
    if (mouse.gesture() != nullptr)
        tip.text = mouse.gesture()->remark();
    else if (mouse.isResting() && !bench_.typing().isActive())
        tip = tipFor(bench_.scene(), mouse.hover(), bench_.isEditing());
    if (tip.title.isEmpty() && tip.text.isEmpty())
        return;

    const QFont plain = bench_.view().font();
    QFont bold = plain;
    bold.setBold(true);
    const auto measure = [&](const QFont& font, const QString& text) {
        return text.isEmpty() ? QSize(0, 0) : QFontMetrics(font).boundingRect(0, 0, widest, 0, flags, text).size();
    };
    const QSize title = measure(bold, tip.title);
    const QSize text = measure(plain, tip.text);
    const int gap = title.isEmpty() || text.isEmpty() ? 0 : 2;
    QRect card(0, 0, std::max(title.width(), text.width()) + 20, title.height() + gap + text.height() + 12);

    card.moveTopLeft(clearestSpot(card.size()));

    const Theme& theme = bench_.theme();
    paintCard(painter, theme, card);
    painter.setFont(bold);
    painter.setPen(tip.isFault ? theme.error : theme.text);
    painter.drawText(card.adjusted(10, 6, -9, 0), flags, tip.title);
    painter.setFont(plain);
    painter.setPen(title.isEmpty() ? theme.text : theme.quietText);
    painter.drawText(card.adjusted(10, 6 + title.height() + gap, -9, 0), flags, tip.text);
}

/// Of the places around the pointer, the first that is inside the view and hides the least of the boxes.
QPoint ViewPainter::clearestSpot(QSize size) const {
    const Mouse& mouse = bench_.mouse();
    const Viewport& viewport = bench_.viewport();
    const QPoint pointer = mouse.cursor().inWidget.toPoint();
    const Item* hovered = bench_.scene().find(mouse.hover().box);
    const QRect box = hovered != nullptr ? viewport.toWidget(hovered->bounds).toRect() : QRect(pointer, QSize(1, 1));
    const int above = pointer.y() - size.height() - 14;
    const int below = pointer.y() + 20;
    const int level = pointer.y() - size.height() / 2;
    const bool prefersAbove = mouse.hover().kind == Hit::Kind::Inlet || mouse.gesture() != nullptr;
    std::vector<QPoint> spots;
    for (const int x : {pointer.x() + 12, box.right() + 16, box.left() - size.width() - 12})
        for (const int y : {prefersAbove ? above : below, level, prefersAbove ? below : above})
            spots.emplace_back(std::max(4, std::min(x, bench_.view().width() - size.width() - 4)),
                               std::max(4, std::min(y, bench_.view().height() - size.height() - 4)));
    // While a cord is drawn the tip keeps its side, or it would jump about.
    if (mouse.gesture() != nullptr)
        return spots.front();
    return std::ranges::min(spots, {}, [&](QPoint spot) {
        const QRectF card = viewport.toCanvas(QRectF(spot, size));
        double hidden = card.contains(mouse.cursor().onCanvas) ? HUGE_VAL : 0;
        for (const Item* item : bench_.scene().itemsWithin(card)) {
            const QRectF overlap = item->bounds & card;
            hidden += overlap.width() * overlap.height() * (item->box.type == box_type::comment ? 0.25 : 1);
        }
        return hidden;
    });
}

void ViewPainter::paintInvitation(QPainter& painter) const {
    if (bench_.mode() == CanvasMode::Run)
        return;
    painter.setFont(bench_.view().font());
    painter.setPen(bench_.theme().quietText);
    painter.drawText(bench_.view().rect(), Qt::AlignCenter | Qt::TextWordWrap,
                     bench_.isEditing()
                         ? QString("Double-click, or press %1, to add an object")
                               .arg(QKeySequence("Ctrl+1").toString(QKeySequence::NativeText))
                         : QString("There is nothing to present yet.\nKnobs, sliders and other widgets appear here "
                                   "once the patch has some."));
}

} // namespace cordage::canvas
