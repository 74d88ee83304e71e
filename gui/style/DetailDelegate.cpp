#include "gui/style/DetailDelegate.h"

#include "gui/style/Appearance.h"
#include "gui/theme/Theme.h"

#include <QPainter>

namespace cordage {

void DetailDelegate::paintBackground(QPainter& painter, const QStyleOptionViewItem& option) {
    const bool isSelected = option.state.testFlag(QStyle::State_Selected);
    if (!isSelected && !option.state.testFlag(QStyle::State_MouseOver))
        return;
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(isSelected ? currentTheme().accentWash : currentTheme().hover);
    painter.drawRoundedRect(option.rect.adjusted(4, 0, -4, 0), 5, 5);
}

void DetailDelegate::paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const {
    const Theme& theme = currentTheme();
    const bool isHeading = !index.flags().testFlag(Qt::ItemIsSelectable);
    painter->save();
    if (!isHeading)
        paintBackground(*painter, option);

    const QRect area = option.rect.adjusted(12, 4, -12, -4);
    const QString detail = index.data(detailRole).toString().simplified();
    painter->setFont(option.font);
    painter->setPen(theme.quietText);
    const QString shown = option.fontMetrics.elidedText(detail, Qt::ElideRight, area.width());
    const bool isBelow = detail_ == Detail::Below;
    painter->drawText(area, isBelow ? Qt::AlignBottom : Qt::AlignRight | Qt::AlignVCenter, shown);

    const QVariant ownFont = index.data(Qt::FontRole);
    QFont font = ownFont.isValid() ? ownFont.value<QFont>() : option.font;
    font.setBold(font.bold() || isHeading);
    painter->setFont(font);
    painter->setPen(isHeading ? theme.quietText : theme.text);
    const int width = area.width() - (isBelow ? 0 : option.fontMetrics.horizontalAdvance(shown) + 12);
    painter->drawText(area,
                      isHeading                      ? Qt::AlignBottom
                      : isBelow && !detail.isEmpty() ? Qt::AlignTop
                                                     : Qt::AlignVCenter,
                      painter->fontMetrics().elidedText(index.data().toString().simplified(), Qt::ElideRight, width));
    painter->restore();
}

QSize DetailDelegate::sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const {
    const int line = option.fontMetrics.height();
    const bool hasSecondLine = detail_ == Detail::Below && !index.data(detailRole).toString().isEmpty();
    return {0, hasSecondLine ? 2 * line + 11 : line + 12};
}

} // namespace cordage
