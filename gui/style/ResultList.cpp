#include "gui/style/ResultList.h"

#include "gui/style/Appearance.h"
#include "gui/theme/Theme.h"

#include <QKeyEvent>
#include <QLineEdit>
#include <QPainter>

namespace cordage {

ResultList::ResultList(DetailDelegate::Detail detail) {
    setItemDelegate(new DetailDelegate(detail, this));
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setVerticalScrollMode(ScrollPerPixel);
    viewport()->setAttribute(Qt::WA_Hover);
}

QListWidgetItem* ResultList::add(const QString& title, const QString& detail, std::size_t index) {
    auto* item = new QListWidgetItem(title);
    item->setData(DetailDelegate::detailRole, detail);
    item->setData(Qt::AccessibleDescriptionRole, detail);
    item->setData(Qt::UserRole, static_cast<qulonglong>(index));
    addItem(item);
    return item;
}

QListWidgetItem* ResultList::addBox(const QString& text, const QString& detail, std::size_t index) {
    QListWidgetItem* item = add(text, detail, index);
    item->setFont(patchFont(12));
    return item;
}

void ResultList::addHeading(const QString& title) {
    (new QListWidgetItem(title, this))->setFlags(Qt::NoItemFlags);
}

void ResultList::setPlaceholder(const QString& text) {
    placeholder_ = text;
    viewport()->update();
}

std::size_t ResultList::indexOf(const QListWidgetItem& item) {
    return item.data(Qt::UserRole).toULongLong();
}

void ResultList::advance(int direction) {
    int next = currentRow() < 0 && direction < 0 ? 0 : currentRow();
    for (int tried = 0; tried < count(); ++tried) {
        next = (next + direction + count()) % count();
        if (item(next)->flags().testFlag(Qt::ItemIsSelectable))
            return setCurrentRow(next);
    }
}

QLineEdit* ResultList::makeSearchField(const QString& prompt) {
    auto* field = new QLineEdit(this);
    field->setPlaceholderText(prompt);
    field->setClearButtonEnabled(true);
    steerFrom(*field);
    return field;
}

void ResultList::steerFrom(QLineEdit& field) {
    field_ = &field;
    field.installEventFilter(this);
}

bool ResultList::eventFilter(QObject* watched, QEvent* event) {
    if (watched != field_ || event->type() != QEvent::KeyPress)
        return QListWidget::eventFilter(watched, event);
    switch (static_cast<QKeyEvent*>(event)->key()) {
    case Qt::Key_Down: advance(1); return true;
    case Qt::Key_Up: advance(-1); return true;
    case Qt::Key_Return:
    case Qt::Key_Enter:
        if (currentItem() == nullptr)
            advance(1);
        if (currentItem() != nullptr)
            Q_EMIT itemActivated(currentItem());
        return true;
    default: return false;
    }
}

void ResultList::paintEvent(QPaintEvent* event) {
    QListWidget::paintEvent(event);
    if (count() == 0)
        paintPlaceholder(*viewport(), placeholder_);
}

void paintPlaceholder(QWidget& viewport, const QString& text) {
    QPainter painter(&viewport);
    painter.setPen(currentTheme().quietText);
    painter.drawText(viewport.rect().adjusted(20, 16, -20, 0), Qt::AlignHCenter | Qt::TextWordWrap, text);
}

} // namespace cordage
