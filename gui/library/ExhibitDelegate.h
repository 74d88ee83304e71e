#pragma once

#include "gui/library/Shelves.h"

#include <QStyledItemDelegate>

class QListView;

namespace cordage {

class Listener;

/// Draws an Exhibit, whose index is a row's Qt::UserRole, with its picture and its listen button. Other rows are
/// headings.
class ExhibitDelegate : public QStyledItemDelegate {
public:
    enum class Shape { Row, Card };

    ExhibitDelegate(Shape shape, const std::vector<Exhibit>& exhibits, const Listener& listener, QListView& view);

    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override;
    QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const override;

    /// Null for a heading.
    const Exhibit* exhibitAt(const QModelIndex& index) const;
    QRect listenButton(const QRect& item) const;

private:
    QRect pictureArea(const QRect& item) const;
    void paintListenButton(QPainter& painter, const QRect& item, bool isPlaying) const;

    Shape shape_;
    const std::vector<Exhibit>& exhibits_;
    const Listener& listener_;
    const QListView& view_;
};

} // namespace cordage
