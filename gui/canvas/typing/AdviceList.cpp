#include "gui/canvas/typing/AdviceList.h"

#include "gui/canvas/painting/Overlays.h"
#include "gui/theme/Theme.h"

#include <QMouseEvent>
#include <QPainter>

namespace cordage::canvas {

namespace {

constexpr int adviceRowHeight = 23;
constexpr int advicePadding = cardShadow + 4;
constexpr int adviceTextInset = advicePadding + 7;
constexpr int mostAdviceRows = 7;
constexpr int widestAdvice = 520;

} // namespace

AdviceList::AdviceList(QWidget* parent, std::function<void(const QString&)> chosen)
    : QWidget(parent), chosen_(std::move(chosen)) {
    setAccessibleName("Suggestions");
    setAttribute(Qt::WA_NoMousePropagation);
    hide();
}

int AdviceList::rowCount() const {
    return advice_.usage.empty() ? std::min(static_cast<int>(advice_.suggestions.size()), mostAdviceRows) : 2;
}

int AdviceList::firstRow() const {
    return std::max(0, row_ - mostAdviceRows + 1);
}

void AdviceList::offer(Advice advice, const Theme& theme) {
    advice_ = std::move(advice);
    theme_ = &theme;
    row_ = -1;
    int width = widestAdvice;
    if (!advice_.usage.empty())
        width = std::max(QFontMetrics(patchFont(12)).horizontalAdvance(advice_.usage.join("  ")),
                         fontMetrics().horizontalAdvance(advice_.explanation)) +
                2 * advicePadding + 20;
    resize(std::min({width, 2 * widestAdvice, parentWidget()->width()}),
           rowCount() * adviceRowHeight + 2 * advicePadding);
    setVisible(!advice_.empty());
    raise();
    update();
}

void AdviceList::standBy(const QRect& box, int textLeft) {
    constexpr int gap = 3 - cardShadow;
    const bool fitsBelow = box.bottom() + height() <= parentWidget()->height() || box.top() < height();
    move(std::max(0, std::min(textLeft - adviceTextInset, parentWidget()->width() - width())),
         fitsBelow ? box.bottom() + 1 + gap : box.top() - height() - gap);
}

void AdviceList::steer(int direction) {
    const int count = static_cast<int>(advice_.suggestions.size());
    row_ = row_ < 0 && direction < 0 ? count - 1 : (row_ + direction + count) % count;
    update();
}

void AdviceList::choose() {
    chosen_(QString(advice_.suggestions[static_cast<std::size_t>(std::max(row_, 0))].name));
}

void AdviceList::mousePressEvent(QMouseEvent* event) {
    if (!hasSuggestions())
        return;
    row_ = firstRow() + std::clamp((event->pos().y() - advicePadding) / adviceRowHeight, 0, rowCount() - 1);
    choose();
}

void AdviceList::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    paintCard(painter, *theme_, rect().adjusted(cardShadow, cardShadow, -cardShadow, -cardShadow));
    const QRect line(adviceTextInset, advicePadding, width() - 2 * adviceTextInset, adviceRowHeight);
    if (advice_.usage.empty())
        paintSuggestions(painter, line);
    else
        paintUsage(painter, line);
}

void AdviceList::paintSuggestions(QPainter& painter, QRect line) const {
    const QFont nameFont = patchFont(12);
    const auto shown = std::span(advice_.suggestions)
                           .subspan(static_cast<std::size_t>(firstRow()), static_cast<std::size_t>(rowCount()));
    int nameWidth = 70;
    for (const Suggestion& each : shown)
        nameWidth = std::max(nameWidth, QFontMetrics(nameFont).horizontalAdvance(each.name));

    int row = firstRow();
    for (const Suggestion& each : shown) {
        if (row++ == std::max(row_, 0)) {
            painter.setPen(Qt::NoPen);
            painter.setBrush(isSteered() ? theme_->accentWash : withAlpha(theme_->hover, 0.6));
            painter.drawRoundedRect(line.adjusted(-7, 0, 7, 0), 4, 4);
        }
        painter.setFont(nameFont);
        painter.setPen(theme_->text);
        painter.drawText(line, Qt::AlignVCenter, each.name);
        const QRect rest = line.adjusted(nameWidth + 14, 0, 0, 0);
        painter.setFont(font());
        painter.setPen(theme_->quietText);
        painter.drawText(rest, Qt::AlignVCenter,
                         fontMetrics().elidedText(each.description, Qt::ElideRight, rest.width()));
        line.translate(0, adviceRowHeight);
    }
}

void AdviceList::paintUsage(QPainter& painter, QRect line) const {
    painter.setPen(theme_->quietText);
    painter.drawText(line.translated(0, adviceRowHeight), Qt::AlignVCenter,
                     fontMetrics().elidedText(advice_.explanation, Qt::ElideRight, line.width()));
    painter.setFont(patchFont(12));
    for (qsizetype index = 0; index < advice_.usage.size(); ++index) {
        painter.setPen(index == 0 ? theme_->text : index == advice_.current ? theme_->accent : theme_->quietText);
        painter.drawText(line, Qt::AlignVCenter, advice_.usage[index]);
        line.setLeft(line.left() + painter.fontMetrics().horizontalAdvance(advice_.usage[index] + "  "));
    }
}

} // namespace cordage::canvas
