#include "gui/library/ExhibitList.h"

#include "gui/library/Listener.h"
#include "gui/style/Controls.h"

#include <QKeyEvent>
#include <QMimeData>

namespace cordage {

ExhibitList::ExhibitList(ExhibitDelegate::Shape shape, Listener& listener)
    : listener_(listener), delegate_(new ExhibitDelegate(shape, exhibits_, listener, *this)) {
    setItemDelegate(delegate_);
    setPlaceholder("Nothing matches.");
    setDragDropMode(DragOnly);
    if (shape == ExhibitDelegate::Shape::Card) {
        setFlow(LeftToRight);
        setWrapping(true);
        setResizeMode(Adjust);
    }
    const auto choose = [this](const QListWidgetItem* item) {
        if (const Exhibit* exhibit = delegate_->exhibitAt(indexFromItem(item)))
            Q_EMIT chosen(Exhibit(*exhibit));
    };
    connect(this, &QListWidget::itemActivated, this, choose);
    if (shape == ExhibitDelegate::Shape::Card)
        connect(this, &QListWidget::itemClicked, this, choose);
    connect(&listener, &Listener::changed, viewport(), qOverload<>(&QWidget::update));
}

void ExhibitList::setExhibits(std::vector<Exhibit> exhibits) {
    clear();
    exhibits_ = std::move(exhibits);
    search(words_);
}

void ExhibitList::search(const QString& words) {
    words_ = words;
    const QStringList wanted = words.split(' ', Qt::SkipEmptyParts);
    clear();
    QString shelf;
    for (std::size_t index = 0; index < exhibits_.size(); ++index) {
        const Exhibit& exhibit = exhibits_[index];
        const QString text = exhibit.title + ' ' + exhibit.shelf + ' ' + exhibit.summary;
        if (!std::ranges::all_of(wanted, [&](const QString& word) { return text.contains(word, Qt::CaseInsensitive); }))
            continue;
        if (exhibit.shelf != std::exchange(shelf, exhibit.shelf))
            addHeading(shelf);
        QListWidgetItem* item = add(exhibit.title, exhibit.summary, index);
        item->setFlags(item->flags().setFlag(Qt::ItemIsDragEnabled, exhibit.kind == Exhibit::Kind::Abstraction));
        item->setToolTip(asToolTip(exhibit.summary));
    }
    if (!wanted.isEmpty())
        advance(1);
}

QRect ExhibitList::listenButton(const QModelIndex& row) const {
    return delegate_->listenButton(visualRect(row));
}

QMimeData* ExhibitList::mimeData(const QList<QListWidgetItem*>& items) const {
    auto data = std::make_unique<QMimeData>();
    if (!items.isEmpty())
        data->setData(boxTextType, items.front()->text().toUtf8());
    return data.release();
}

bool ExhibitList::pressesListenButton(const QMouseEvent& event) {
    const QModelIndex row = indexAt(event.pos());
    const Exhibit* exhibit = delegate_->exhibitAt(row);
    if (exhibit == nullptr || !exhibit->canBeHeard || !listenButton(row).contains(event.pos()))
        return false;
    listener_.toggle(exhibit->file);
    return true;
}

void ExhibitList::mousePressEvent(QMouseEvent* event) {
    if (!pressesListenButton(*event))
        ResultList::mousePressEvent(event);
}

void ExhibitList::mouseDoubleClickEvent(QMouseEvent* event) {
    if (!pressesListenButton(*event))
        ResultList::mouseDoubleClickEvent(event);
}

void ExhibitList::keyPressEvent(QKeyEvent* event) {
    if (const Exhibit* exhibit = delegate_->exhibitAt(currentIndex());
        event->key() == Qt::Key_Space && exhibit != nullptr && exhibit->canBeHeard)
        listener_.toggle(exhibit->file);
    else
        ResultList::keyPressEvent(event);
}

void ExhibitList::hideEvent(QHideEvent* event) {
    listener_.stop();
    ResultList::hideEvent(event);
}

} // namespace cordage
