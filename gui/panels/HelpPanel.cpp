#include "gui/panels/HelpPanel.h"

#include "core/patch/PatchFile.h"
#include "gui/canvas/CanvasView.h"
#include "gui/help/BoxHelp.h"
#include "gui/model/CanvasModel.h"
#include "gui/model/Catalogue.h"
#include "gui/model/Workspace.h"
#include "gui/panels/HelpView.h"
#include "gui/style/Controls.h"
#include "gui/tabs/EditorArea.h"

#include <QBoxLayout>
#include <QPushButton>

namespace cordage {

HelpPanel::HelpPanel(EditorArea& area, std::function<void(BoxHelp)> open)
    : area_(area), page_(new HelpView), exampleButton_(new QPushButton("Open the help patch")) {
    QBoxLayout* layout = column(this);
    layout->addWidget(page_, 1);
    QBoxLayout* buttonRow = row(nullptr, 8);
    buttonRow->addWidget(exampleButton_);
    layout->addLayout(buttonRow);
    exampleButton_->hide();
    page_->showNote({}, "Select a box to read what it does.");
    connect(exampleButton_, &QPushButton::clicked, this, [this, open = std::move(open)] {
        if (abstraction_.isEmpty())
            return helpForObject(*declaration_, area_.workspace().link(), this, open);
        try {
            open(helpForAbstraction(abstraction_, area_.workspace().catalogue()));
        } catch (const FileError& error) {
            showFailure(this, "The help patch could not be opened.", error.what());
        }
    });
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
    // The page stays while nothing is selected, or only a box with no name yet, to be read while patching.
    const Box* box = selected.size() == 1 ? view->model().patch().find(selected.front()) : nullptr;
    const BoxInfo* info = box != nullptr ? view->model().info(box->id) : nullptr;
    if (info == nullptr || (box->type == box_type::object && box->text.empty()))
        return;
    const QString name = toQString(box->text).section(' ', 0, box->type == box_type::subpatch ? 1 : 0);
    const QString subject = name + toQString(info->declaration->name) + toQString(info->fault) + toQString(info->file);
    if (subject == std::exchange(subject_, subject))
        return;
    declaration_ = info->declaration;
    abstraction_ = info->isClone ? QString() : toQString(info->file);
    const auto self = abstraction_.isEmpty() ? nullptr : area_.workspace().catalogue().describe(abstraction_);
    if (!info->fault.empty())
        page_->showNote(name, toQString(info->fault));
    else if (self)
        page_->showClass(*self, abstraction_);
    else if (info->canvases > 0 && !info->isClone)
        page_->showContainer(name, toQString(info->declaration->description), *info);
    else
        page_->showClass(*info->declaration);
    exampleButton_->setVisible(info->fault.empty() && (self || hasHelpPatch(*declaration_)));
}

} // namespace cordage
