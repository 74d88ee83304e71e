#pragma once

#include <QStyledItemDelegate>

namespace cordage {

/// Draws a row as a title with a quieter detail, which is under it or at its right.
class DetailDelegate : public QStyledItemDelegate {
public:
    static constexpr int detailRole = Qt::UserRole + 1;
    enum class Detail { Below, Right };

    DetailDelegate(Detail detail, QObject* parent) : QStyledItemDelegate(parent), detail_(detail) {}

    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override;
    QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const override;

    /// The rounded wash behind a row that is selected or under the pointer.
    static void paintBackground(QPainter& painter, const QStyleOptionViewItem& option);

private:
    Detail detail_;
};

} // namespace cordage
