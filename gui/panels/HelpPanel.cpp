#include "gui/panels/HelpPanel.h"

#include "core/engine/Class.h"
#include "core/patch/SearchPath.h"
#include "gui/canvas/CanvasView.h"
#include "gui/model/AbstractionSummary.h"
#include "gui/model/CanvasModel.h"
#include "gui/panels/HelpView.h"
#include "gui/style/Controls.h"
#include "gui/tabs/EditorArea.h"

#include <QBoxLayout>
#include <QPushButton>

namespace cordage {
namespace {

/// NAME-help, beside an abstraction or among our own.
QString helpPatchOf(const BoxInfo& info) {
    const std::filesystem::path file(info.file);
    const bool isAbstraction = !file.empty() && !info.isClone;
    std::string name = isAbstraction ? file.stem().string() : std::string(info.declaration->name);
    std::ranges::replace(name, ' ', '-');
    SearchPath path{{dataFolder() / "patches" / "help"}};
    if (isAbstraction)
        path.folders.insert(path.folders.begin(), file.parent_path());
    const auto found = path.findAbstraction(name + "-help");
    return found ? toQString(found->string()) : QString();
}

} // namespace

HelpPanel::HelpPanel(EditorArea& area, std::function<void(const QString& file)> openExample)
    : area_(area), page_(new HelpView), exampleButton_(new QPushButton("Open the help patch")) {
    QBoxLayout* layout = column(this);
    layout->addWidget(page_, 1);
    QBoxLayout* buttonRow = row(nullptr, 8);
    buttonRow->addWidget(exampleButton_);
    layout->addLayout(buttonRow);
    exampleButton_->hide();
    page_->showNote({}, "Select a box to read what it does.");
    connect(exampleButton_, &QPushButton::clicked, this,
            [this, open = std::move(openExample)] { open(QString(exampleFile_)); });
    connect(&area_, &EditorArea::selectionChanged, this, &HelpPanel::followSelection);
    connect(&area_, &EditorArea::selectionDescribed, this, &HelpPanel::followSelection);
    setFocusProxy(page_);
}

void HelpPanel::showEvent(QShowEvent* /*event*/) {
    followSelection();
}

void HelpPanel::followSelection() {
    const CanvasView* view = isVisible() ? area_.currentView() : nullptr;
    const auto selected = view != nullptr ? view->selectedBoxes() : std::vector<BoxId>();
    // The page stays while nothing is selected, to be read while patching.
    const Box* box = selected.size() == 1 ? view->model().patch().find(selected.front()) : nullptr;
    const BoxInfo* info = box != nullptr ? view->model().info(box->id) : nullptr;
    if (info == nullptr)
        return;
    const QString name = toQString(box->text).section(' ', 0, box->type == box_type::subpatch ? 1 : 0);
    const QString subject = name + toQString(info->declaration->name) + toQString(info->fault) + toQString(info->file);
    if (subject == std::exchange(subject_, subject))
        return;
    if (!info->fault.empty())
        page_->showNote(name, toQString(info->fault));
    else if (info->canvases > 0 && !info->isClone)
        page_->showContainer(name,
                             info->file.empty() ? toQString(info->declaration->description)
                                                : abstractionSummary(toQString(info->file)),
                             *info);
    else
        page_->showClass(*info->declaration);
    exampleFile_ = helpPatchOf(*info);
    exampleButton_->setVisible(!exampleFile_.isEmpty());
}

} // namespace cordage
