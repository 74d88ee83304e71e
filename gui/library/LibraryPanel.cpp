#include "gui/library/LibraryPanel.h"

#include "gui/library/LibraryItemList.h"
#include "gui/library/Listener.h"
#include "gui/model/Workspace.h"
#include "gui/style/Controls.h"
#include "gui/tabs/EditorArea.h"

#include <QBoxLayout>
#include <QLineEdit>
#include <QShowEvent>
#include <QTabBar>

namespace cordage {

LibraryPanel::LibraryPanel(EditorArea& area, std::function<void(const QString& file)> openExample)
    : area_(area), kinds_(new QTabBar) {
    auto* listener = new Listener(area.workspace(), this);
    list_ = new LibraryItemList(LibraryItemDelegate::Shape::Row, *listener);
    kinds_->addTab("Examples");
    kinds_->addTab("Abstractions");
    kinds_->setDrawBase(false);
    setRole(*kinds_, "active");
    QLineEdit* field = list_->makeSearchField("Search the library");
    QBoxLayout* layout = column(this);
    layout->addWidget(kinds_);
    QBoxLayout* fieldRow = row(nullptr, 8);
    fieldRow->addWidget(field);
    layout->addLayout(fieldRow);
    layout->addWidget(list_, 1);
    setFocusProxy(field);

    connect(field, &QLineEdit::textChanged, list_, &LibraryItemList::search);
    connect(kinds_, &QTabBar::currentChanged, this, &LibraryPanel::fill);
    connect(list_, &LibraryItemList::chosen, this,
            [this, listener, open = std::move(openExample)](const LibraryItem& libraryItem) {
                listener->stop();
                if (libraryItem.kind == LibraryItem::Kind::Example)
                    open(libraryItem.file);
                else
                    area_.put(libraryItem.title);
            });
}

void LibraryPanel::showEvent(QShowEvent* event) {
    // The examples never change, and the list keeps its place among them.
    if (!event->spontaneous() && (kinds_->currentIndex() != 0 || list_->count() == 0))
        fill();
}

void LibraryPanel::fill() {
    list_->setLibraryItems(kinds_->currentIndex() == 0 ? shelvedExamples()
                                                       : shelvedAbstractions(area_.workspace().catalogue()));
}

} // namespace cordage
