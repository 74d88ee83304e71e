#include "gui/panels/ObjectBrowser.h"

#include "gui/canvas/CanvasView.h"
#include "gui/canvas/typing/Fuzzy.h"
#include "gui/model/CanvasModel.h"
#include "gui/model/Workspace.h"
#include "gui/panels/HelpView.h"
#include "gui/style/Controls.h"
#include "gui/style/ResultList.h"
#include "gui/tabs/EditorArea.h"

#include <QBoxLayout>
#include <QLineEdit>
#include <QSplitter>

namespace cordage {

ObjectBrowser::ObjectBrowser(EditorArea& area)
    : area_(area), list_(new ResultList), field_(list_->makeSearchField("A name, or what it should do")),
      page_(new HelpView) {
    list_->setPlaceholder("No object matches.");
    page_->showNote({}, "Choose an object to read about it. Return or a double click puts it in the patch.");
    auto* splitter = new QSplitter(Qt::Vertical);
    splitter->addWidget(list_);
    splitter->addWidget(page_);
    splitter->setHandleWidth(1);
    splitter->setSizes({600, 400});
    QBoxLayout* layout = column(this);
    QBoxLayout* fieldRow = row(nullptr, 8);
    fieldRow->addWidget(field_);
    layout->addLayout(fieldRow);
    layout->addWidget(splitter, 1);
    setFocusProxy(field_);

    connect(field_, &QLineEdit::textChanged, this, &ObjectBrowser::filter);
    connect(list_, &QListWidget::currentItemChanged, this, [this](const QListWidgetItem* item) {
        if (item == nullptr)
            return;
        if (const Entry& entry = entries_[ResultList::indexOf(*item)]; entry.declaration != nullptr)
            page_->showClass(*entry.declaration);
        else
            page_->showNote(entry.name, entry.description);
    });
    connect(list_, &QListWidget::itemActivated, this,
            [this](const QListWidgetItem* item) { area_.put(entries_[ResultList::indexOf(*item)].name); });
}

void ObjectBrowser::showEvent(QShowEvent* event) {
    if (event->spontaneous())
        return;
    gather();
    filter();
}

void ObjectBrowser::gather() {
    list_->clear();
    Catalogue& catalogue = area_.workspace().catalogue();
    const CanvasView* view = area_.currentView();
    auto abstractions =
        catalogue.abstractions(view != nullptr ? view->model().canvasInfo().searchFolders : catalogue.libraryFolders());
    std::ranges::stable_sort(abstractions, {}, &Entry::family);
    entries_ = catalogue.objects();
    for (Entry& abstraction : abstractions) {
        abstraction.family = "abstractions: " + abstraction.family;
        entries_.push_back(std::move(abstraction));
    }
}

void ObjectBrowser::filter() {
    const QString query = field_->text().simplified();
    std::vector<std::pair<int, std::size_t>> ranked;
    for (std::size_t index = 0; index < entries_.size(); ++index) {
        const Entry& entry = entries_[index];
        if (const int score =
                query.isEmpty() ? 1 : fuzzyScore(query, entry.name, entry.family + ' ' + entry.description))
            ranked.emplace_back(-score, index);
    }
    std::ranges::sort(ranked);
    list_->clear();
    QString family;
    for (const auto& [score, index] : ranked) {
        const Entry& entry = entries_[index];
        if (query.isEmpty() && entry.family != std::exchange(family, entry.family))
            list_->addHeading(family.left(1).toUpper() + family.mid(1));
        list_->addBox(entry.name, entry.description, index);
    }
    if (!query.isEmpty())
        list_->advance(1);
}

} // namespace cordage
