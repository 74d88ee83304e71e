#include "gui/library/LibraryItemDelegate.h"

#include "gui/library/Listener.h"
#include "gui/style/Appearance.h"
#include "gui/style/DetailDelegate.h"
#include "gui/theme/Theme.h"

#include <QListView>
#include <QPainter>
#include <QPixmapCache>
#include <QTextLayout>

namespace cordage {
namespace {

constexpr int padding = 12;
constexpr int narrowestCard = 250;
constexpr int cardPictureHeight = 140;
constexpr QSize rowPicture(84, 58);

/// The pictures are drawn in the light theme. This turns their lightness over and keeps their hues.
void darken(QImage& image) {
    const int floor = currentTheme().canvas.lightness();
    for (int y = 0; y < image.height(); ++y)
        for (int x = 0; x < image.width(); ++x) {
            const QColor light = image.pixelColor(x, y).toHsl();
            const int lightness = 255 - light.lightness();
            image.setPixelColor(x, y,
                                QColor::fromHsl(light.hslHue(), lightness < floor ? 0 : light.hslSaturation(),
                                                floor + lightness * (255 - floor) / 255));
        }
}

/// Thin lines fade when a picture shrinks.
void strengthen(QImage& image) {
    const QImage faded = image;
    QPainter painter(&image);
    painter.setCompositionMode(QPainter::CompositionMode_Multiply);
    painter.drawImage(0, 0, faded);
}

QPixmap thumbnail(const QString& file, QSize size, double ratio) {
    const QString key = QString("%1 %2 %3 %4").arg(size.width()).arg(ratio).arg(int{currentTheme().isDark}).arg(file);
    QPixmap pixmap;
    if (QPixmapCache::find(key, &pixmap))
        return pixmap;
    QImage image = QImage(file).convertToFormat(QImage::Format_RGB32);
    if (image.isNull())
        return {};
    image = image.scaled(size * ratio, Qt::KeepAspectRatio, Qt::SmoothTransformation);
    strengthen(image);
    if (currentTheme().isDark)
        darken(image);
    pixmap = QPixmap::fromImage(image);
    pixmap.setDevicePixelRatio(ratio);
    QPixmapCache::insert(key, pixmap);
    return pixmap;
}

void paintPicture(QPainter& painter, const QRect& area, const QString& file) {
    const QPixmap picture = thumbnail(file, area.size() - QSize(6, 6), painter.device()->devicePixelRatioF());
    painter.setPen(currentTheme().divider);
    painter.setBrush(picture.isNull() ? currentTheme().canvas : picture.copy(0, 0, 1, 1).toImage().pixelColor(0, 0));
    painter.drawRoundedRect(QRectF(area).adjusted(0.5, 0.5, -0.5, -0.5), 5, 5);
    const QSize slack = area.size() - picture.deviceIndependentSize().toSize();
    painter.drawPixmap(area.topLeft() + QPoint(slack.width() / 2, slack.height() / 2), picture);
}

/// As many lines as fit, the last of them cut short.
void paintLines(QPainter& painter, QRect area, const QString& text) {
    const QFontMetrics metrics = painter.fontMetrics();
    QTextLayout layout(text, painter.font());
    layout.beginLayout();
    for (QTextLine line; area.height() >= metrics.height() && (line = layout.createLine()).isValid();) {
        line.setLineWidth(area.width());
        const bool isLast = area.height() < 2 * metrics.height();
        const QString words = text.mid(line.textStart(), isLast ? -1 : line.textLength()).trimmed();
        painter.drawText(area, Qt::AlignTop, metrics.elidedText(words, Qt::ElideRight, area.width()));
        area.setTop(area.top() + metrics.height());
    }
    layout.endLayout();
}

} // namespace

LibraryItemDelegate::LibraryItemDelegate(Shape shape, const std::vector<LibraryItem>& libraryItems,
                                         const Listener& listener, QListView& view)
    : QStyledItemDelegate(&view), shape_(shape), libraryItems_(libraryItems), listener_(listener), view_(view) {}

const LibraryItem* LibraryItemDelegate::libraryItemAt(const QModelIndex& index) const {
    const QVariant place = index.data(Qt::UserRole);
    return place.isValid() ? &libraryItems_[place.toUInt()] : nullptr;
}

QRect LibraryItemDelegate::pictureArea(const QRect& item) const {
    if (shape_ == Shape::Card)
        return {item.left() + padding, item.top() + padding, item.width() - 2 * padding, cardPictureHeight};
    return {QPoint(item.left() + padding, item.top() + (item.height() - rowPicture.height()) / 2), rowPicture};
}

QRect LibraryItemDelegate::listenButton(const QRect& item) const {
    const int size = shape_ == Shape::Card ? 30 : 24;
    const int inset = shape_ == Shape::Card ? 6 : 2;
    return {pictureArea(item).bottomRight() - QPoint(size + inset, size + inset), QSize(size, size)};
}

void LibraryItemDelegate::paintListenButton(QPainter& painter, const QRect& item, bool isPlaying) const {
    const Theme& theme = currentTheme();
    const QRectF button = listenButton(item);
    painter.setPen(isPlaying ? theme.accent : theme.outline);
    painter.setBrush(isPlaying ? theme.accent : theme.surface);
    painter.drawEllipse(button);
    painter.setPen(Qt::NoPen);
    painter.setBrush(isPlaying ? theme.onAccent : theme.accent);
    const QPointF centre = button.center();
    if (isPlaying)
        painter.drawRect(QRectF(centre - QPointF(4, 4), QSizeF(8, 8)));
    else
        painter.drawPolygon(QPolygonF({centre + QPointF(-3, -5), centre + QPointF(-3, 5), centre + QPointF(5.5, 0)}));
}

void LibraryItemDelegate::paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const {
    const Theme& theme = currentTheme();
    const LibraryItem* libraryItem = libraryItemAt(index);
    QRect words = option.rect.adjusted(padding, 5, -padding, -5);
    QFont titleFont = option.font;
    titleFont.setWeight(QFont::DemiBold);
    painter->save();
    if (libraryItem != nullptr)
        DetailDelegate::paintBackground(*painter, option);
    painter->setRenderHint(QPainter::Antialiasing);
    if (libraryItem == nullptr) {
        words.setTop(words.bottom() - option.fontMetrics.height());
    } else if (libraryItem->kind == LibraryItem::Kind::Abstraction) {
        titleFont = patchFont(13);
    } else {
        const QRect picture = pictureArea(option.rect);
        paintPicture(*painter, picture, libraryItem->picture);
        if (libraryItem->canBeHeard)
            paintListenButton(*painter, option.rect, listener_.file() == libraryItem->file);
        words.setTopLeft(shape_ == Shape::Card ? picture.bottomLeft() + QPoint(0, 7)
                                               : QPoint(picture.right() + 10, words.top()));
    }
    painter->setFont(titleFont);
    painter->setPen(libraryItem != nullptr ? theme.text : theme.quietText);
    painter->drawText(words, Qt::AlignTop,
                      painter->fontMetrics().elidedText(index.data().toString(), Qt::ElideRight, words.width()));
    painter->setFont(option.font);
    painter->setPen(theme.quietText);
    if (libraryItem != nullptr)
        paintLines(*painter, words.adjusted(0, option.fontMetrics.height() + 2, 0, 0), libraryItem->summary);
    painter->restore();
}

QSize LibraryItemDelegate::sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const {
    const LibraryItem* libraryItem = libraryItemAt(index);
    const int line = option.fontMetrics.height();
    // Counting on the scroll bar keeps its coming and going from changing the columns.
    const int width = view_.width() - view_.style()->pixelMetric(QStyle::PM_ScrollBarExtent, nullptr, &view_) - 4;
    if (libraryItem == nullptr)
        return {shape_ == Shape::Card ? width : 0, line + 18};
    if (shape_ == Shape::Card)
        return {width / std::max(1, width / narrowestCard), cardPictureHeight + 4 * line + padding + 16};
    return {0, (libraryItem->kind == LibraryItem::Kind::Example ? 4 : 3) * line + 13};
}

} // namespace cordage
