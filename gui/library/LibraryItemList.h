#pragma once

#include "gui/library/LibraryItemDelegate.h"
#include "gui/style/ResultList.h"

namespace cordage {

/// Exhibits under their headings, or those that match a search. An abstraction can be dragged out.
class LibraryItemList : public ResultList {
    Q_OBJECT

public:
    LibraryItemList(LibraryItemDelegate::Shape shape, Listener& listener);

    void setLibraryItems(std::vector<LibraryItem> libraryItems);
    void search(const QString& words);
    /// Where a row's listen button is in the viewport.
    QRect listenButton(const QModelIndex& row) const;

    QMimeData* mimeData(const QList<QListWidgetItem*>& items) const override;

Q_SIGNALS:
    void chosen(const cordage::LibraryItem& libraryItem);

protected:
    void mousePressEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void hideEvent(QHideEvent* event) override;

private:
    bool pressesListenButton(const QMouseEvent& event);

    Listener& listener_;
    std::vector<LibraryItem> libraryItems_;
    LibraryItemDelegate* delegate_;
    QString words_;
};

} // namespace cordage
