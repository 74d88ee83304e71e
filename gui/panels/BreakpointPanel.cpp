#include "gui/panels/BreakpointPanel.h"

#include "core/patch/BoxTraits.h"
#include "core/protocol/Addresses.h"
#include "gui/model/Debugger.h"
#include "gui/model/Document.h"
#include "gui/model/Workspace.h"
#include "gui/style/Controls.h"
#include "gui/style/ResultList.h"
#include "gui/tabs/EditorArea.h"

#include <QBoxLayout>

namespace cordage {

BreakpointPanel::BreakpointPanel(EditorArea& area) : area_(area), list_(new ResultList) {
    list_->setPlaceholder("Right-click a control cord to set a breakpoint. A message that reaches it pauses the patch, "
                          "and shows here with all that led to it.");
    column(this)->addWidget(list_);
    setFocusProxy(list_);
    const auto goToCord = [this](const QListWidgetItem* item) {
        const CordAddress& cord = cords_[ResultList::indexOf(*item)];
        area_.reveal(childOf(cord.canvas, cord.to.box));
    };
    connect(list_, &QListWidget::itemClicked, this, goToCord);
    connect(list_, &QListWidget::itemActivated, this, goToCord);
    connect(&area_.workspace().debugger(), &Debugger::changed, this, &BreakpointPanel::refresh);
}

void BreakpointPanel::refresh() {
    const Debugger& debugger = area_.workspace().debugger();
    list_->clear();
    cords_.clear();
    for (auto hop = debugger.chain().rbegin(); hop != debugger.chain().rend(); ++hop) {
        if (cords_.size() < 2)
            list_->addHeading(cords_.empty() ? "Paused before" : "Caused by");
        list_->addBox(toQString(hop->message), toQString("[" + hop->sender + "] → [" + hop->receiver + "]"),
                      cords_.size());
        cords_.push_back(hop->cord);
    }
    if (debugger.isPaused())
        list_->advance(1);
    if (!debugger.breakpoints().empty())
        list_->addHeading("Breakpoints");
    for (const CordAddress& cord : debugger.breakpoints()) {
        const auto top = area_.workspace().documentHolding({cord.canvas.patch});
        list_->addBox(describe(cord), top ? top->name() : QString(), cords_.size());
        cords_.push_back(cord);
    }
}

QString BreakpointPanel::describe(const CordAddress& cord) const {
    const auto document = area_.workspace().documentHolding(cord.canvas);
    const auto caption = [&](const BoxId& id) {
        const Box* box =
            document ? document->patch().canvas(pathBelow(cord.canvas, document->root()))->find(id) : nullptr;
        return toQString(box != nullptr ? captionOf(*box) : id);
    };
    return "[" + caption(cord.from.box) + "] → [" + caption(cord.to.box) + "]";
}

} // namespace cordage
