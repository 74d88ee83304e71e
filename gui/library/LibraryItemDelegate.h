#pragma once

#include "gui/library/Shelves.h"

#include <QStyledItemDelegate>

class QListView;

namespace cordage {

class Listener;

/// Draws an LibraryItem, whose index is a row's Qt::UserRole, with its picture and its listen button. Other rows are
/// headings.
class LibraryItemDelegate : public QStyledItemDelegate {
public:
    enum class Shape { Row, Card };

    LibraryItemDelegate(Shape shape, const std::vector<LibraryItem>& libraryItems, const Listener& listener,
                        QListView& view);

    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override;
    QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const override;

    /// Null for a heading.
    const LibraryItem* libraryItemAt(const QModelIndex& index) const;
    QRect listenButton(const QRect& item) const;

private:
    QRect pictureArea(const QRect& item) const;
    void paintListenButton(QPainter& painter, const QRect& item, bool isPlaying) const;

    Shape shape_;
    const std::vector<LibraryItem>& libraryItems_;
    const Listener& listener_;
    const QListView& view_;
};

} // namespace cordage
