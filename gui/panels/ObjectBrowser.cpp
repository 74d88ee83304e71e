#include "gui/panels/ObjectBrowser.h"

#include "core/engine/Registry.h"
#include "core/patch/PdRecord.h"
#include "core/patch/SearchPath.h"
#include "gui/canvas/CanvasView.h"
#include "gui/canvas/typing/Fuzzy.h"
#include "gui/model/AbstractionSummary.h"
#include "gui/model/CanvasModel.h"
#include "gui/model/Workspace.h"
#include "gui/panels/HelpView.h"
#include "gui/style/Controls.h"
#include "gui/style/ResultList.h"
#include "gui/tabs/EditorArea.h"

#include <QBoxLayout>
#include <QDir>
#include <QLineEdit>
#include <QSplitter>

namespace cordage {

ObjectBrowser::ObjectBrowser(EditorArea& area)
    : area_(area), field_(new QLineEdit), list_(new ResultList), page_(new HelpView) {
    field_->setPlaceholderText("A name, or what it should do");
    field_->setClearButtonEnabled(true);
    list_->steerFrom(*field_);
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
    connect(list_, &QListWidget::itemActivated, this, [this](const QListWidgetItem* item) {
        if (CanvasView* view = area_.currentView()) {
            view->setMode(CanvasMode::Edit);
            view->place(boxFromText(entries_[ResultList::indexOf(*item)].name.toStdString()));
            view->setFocus();
        }
    });
}

void ObjectBrowser::showEvent(QShowEvent* event) {
    if (event->spontaneous())
        return;
    gather();
    filter();
}

void ObjectBrowser::gather() {
    list_->clear();
    entries_.clear();
    for (const auto& declaration : area_.workspace().registry().classes())
        if (!declaration->isHidden)
            entries_.push_back({toQString(declaration->name), toQString(declaration->description).remove('`'),
                                toQString(declaration->family), declaration.get()});
    // Families keep the registry's order, which begins with the basics.
    QStringList families;
    for (const Entry& entry : entries_)
        if (!families.contains(entry.family))
            families << entry.family;
    std::ranges::stable_sort(entries_, {}, [&](const Entry& entry) { return families.indexOf(entry.family); });

    const std::string standard = (dataFolder() / "abstractions").string();
    const CanvasView* view = area_.currentView();
    QSet<QString> seen;
    for (const std::string& folder :
         view != nullptr ? view->model().canvasInfo().searchFolders : std::vector{standard}) {
        for (const QFileInfo& file : QDir(toQString(folder)).entryInfoList({"*.json", "*.pd"}, QDir::Files)) {
            const QString name = file.completeBaseName();
            if (name.endsWith("-help") || name.contains(' ') || seen.contains(name))
                continue;
            seen.insert(name);
            // Only our own are read here: a user's folder may hold thousands, of any size.
            const bool isOurs = folder == standard;
            entries_.push_back({name, isOurs ? abstractionSummary(file.filePath()) : file.filePath(),
                                isOurs ? "standard abstractions" : "on the path"});
        }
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
