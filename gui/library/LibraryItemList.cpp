#include "gui/library/LibraryItemList.h"

#include "gui/library/Listener.h"
#include "gui/style/Controls.h"

#include <QKeyEvent>
#include <QMimeData>

namespace cordage {

LibraryItemList::LibraryItemList(LibraryItemDelegate::Shape shape, Listener& listener)
    : listener_(listener), delegate_(new LibraryItemDelegate(shape, libraryItems_, listener, *this)) {
    setItemDelegate(delegate_);
    setPlaceholder("Nothing matches.");
    setDragDropMode(DragOnly);
    if (shape == LibraryItemDelegate::Shape::Card) {
        setFlow(LeftToRight);
        setWrapping(true);
        setResizeMode(Adjust);
    }
    const auto choose = [this](const QListWidgetItem* item) {
        if (const LibraryItem* libraryItem = delegate_->libraryItemAt(indexFromItem(item)))
            Q_EMIT chosen(LibraryItem(*libraryItem));
    };
    connect(this, &QListWidget::itemActivated, this, choose);
    if (shape == LibraryItemDelegate::Shape::Card)
        connect(this, &QListWidget::itemClicked, this, choose);
    connect(&listener, &Listener::changed, viewport(), qOverload<>(&QWidget::update));
}

void LibraryItemList::setLibraryItems(std::vector<LibraryItem> libraryItems) {
    clear();
    libraryItems_ = std::move(libraryItems);
    search(words_);
}

void LibraryItemList::search(const QString& words) {
    words_ = words;
    const QStringList wanted = words.split(' ', Qt::SkipEmptyParts);
    clear();
    QString shelf;
    for (std::size_t index = 0; index < libraryItems_.size(); ++index) {
        const LibraryItem& libraryItem = libraryItems_[index];
        const QString text = libraryItem.title + ' ' + libraryItem.shelf + ' ' + libraryItem.summary;
        if (!std::ranges::all_of(wanted, [&](const QString& word) { return text.contains(word, Qt::CaseInsensitive); }))
            continue;
        if (libraryItem.shelf != std::exchange(shelf, libraryItem.shelf))
            addHeading(shelf);
        QListWidgetItem* item = add(libraryItem.title, libraryItem.summary, index);
        item->setFlags(
            item->flags().setFlag(Qt::ItemIsDragEnabled, libraryItem.kind == LibraryItem::Kind::Abstraction));
        item->setToolTip(asToolTip(libraryItem.summary));
    }
    if (!wanted.isEmpty())
        advance(1);
}

QRect LibraryItemList::listenButton(const QModelIndex& row) const {
    return delegate_->listenButton(visualRect(row));
}

QMimeData* LibraryItemList::mimeData(const QList<QListWidgetItem*>& items) const {
    auto data = std::make_unique<QMimeData>();
    if (!items.isEmpty())
        data->setData(boxTextType, items.front()->text().toUtf8());
    return data.release();
}

bool LibraryItemList::pressesListenButton(const QMouseEvent& event) {
    const QModelIndex row = indexAt(event.pos());
    const LibraryItem* libraryItem = delegate_->libraryItemAt(row);
    if (libraryItem == nullptr || !libraryItem->canBeHeard || !listenButton(row).contains(event.pos()))
        return false;
    listener_.toggle(libraryItem->file);
    return true;
}

void LibraryItemList::mousePressEvent(QMouseEvent* event) {
    if (!pressesListenButton(*event))
        ResultList::mousePressEvent(event);
}

void LibraryItemList::mouseDoubleClickEvent(QMouseEvent* event) {
    if (!pressesListenButton(*event))
        ResultList::mouseDoubleClickEvent(event);
}

void LibraryItemList::keyPressEvent(QKeyEvent* event) {
    if (const LibraryItem* libraryItem = delegate_->libraryItemAt(currentIndex());
        event->key() == Qt::Key_Space && libraryItem != nullptr && libraryItem->canBeHeard)
        listener_.toggle(libraryItem->file);
    else
        ResultList::keyPressEvent(event);
}

void LibraryItemList::hideEvent(QHideEvent* event) {
    listener_.stop();
    ResultList::hideEvent(event);
}

} // namespace cordage
