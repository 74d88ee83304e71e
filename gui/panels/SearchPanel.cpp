#include "gui/panels/SearchPanel.h"

#include "gui/model/Document.h"
#include "gui/model/ServerLink.h"
#include "gui/model/Workspace.h"
#include "gui/style/Controls.h"
#include "gui/style/ResultList.h"
#include "gui/tabs/EditorArea.h"
#include "gui/tabs/Page.h"

#include <QBoxLayout>
#include <QEvent>
#include <QLineEdit>

namespace cordage {
namespace {

constexpr std::size_t mostFound = 500;

} // namespace

SearchPanel::SearchPanel(EditorArea& area) : area_(area), field_(new QLineEdit), list_(new ResultList) {
    field_->setPlaceholderText("Text, a label or a name");
    field_->setClearButtonEnabled(true);
    field_->installEventFilter(this);
    list_->steerFrom(*field_);
    QBoxLayout* layout = column(this);
    QBoxLayout* fieldRow = row(nullptr, 8);
    fieldRow->addWidget(field_);
    layout->addLayout(fieldRow);
    layout->addWidget(list_, 1);
    setFocusProxy(field_);

    connect(field_, &QLineEdit::textChanged, this, &SearchPanel::search);
    connect(&area_, &EditorArea::currentChanged, this, &SearchPanel::search);
    connect(list_, &QListWidget::itemClicked, this, &SearchPanel::goToCurrent);
    connect(list_, &QListWidget::itemActivated, this, &SearchPanel::goToCurrent);
    search();
}

void SearchPanel::findNext() {
    list_->advance(1);
    goToCurrent();
}

bool SearchPanel::eventFilter(QObject* /*watched*/, QEvent* event) {
    // The patch may have been edited since.
    if (event->type() == QEvent::FocusIn)
        search();
    return false;
}

void SearchPanel::search() {
    const std::string query = field_->text().trimmed().toStdString();
    const Address root{area_.currentPage() != nullptr ? area_.currentPage()->address().patch : 0};
    area_.workspace().link().ask(
        request::Search{root, query, mostFound}, this, [this, root, query](report::Found found) {
            list_->setPlaceholder(query.empty() ? "Looks through this patch, its subpatches and its abstractions."
                                                : "No box matches.");
            if (found.boxes == found_)
                return;
            found_ = std::move(found.boxes);
            list_->clear();
            const auto top = area_.workspace().documentHolding(root);
            for (std::size_t index = 0; top && index < found_.size(); ++index)
                list_->addBox(toQString(found_[index].caption),
                              found_[index].place.empty() ? top->name() : toQString(found_[index].place), index);
            if (found_.size() == mostFound)
                list_->addHeading(QString("Only the first %1 are shown").arg(mostFound));
        });
}

void SearchPanel::goToCurrent() {
    if (const QListWidgetItem* item = list_->currentItem())
        area_.reveal(Address(found_[ResultList::indexOf(*item)].address));
}

} // namespace cordage
