#include "gui/panels/Sidebar.h"

#include "gui/style/Controls.h"

#include <QAction>
#include <QBoxLayout>
#include <QLabel>
#include <QStackedWidget>
#include <QToolButton>

namespace cordage {

Sidebar::Sidebar() : stack_(new QStackedWidget), rail_(namedBar("rail")), railColumn_(column(rail_, 4, 4)) {
    setObjectName("panel");
    setMinimumWidth(260);
    column(this)->addWidget(stack_);
    railColumn_->setContentsMargins(5, 2, 4, 4);
    railColumn_->addStretch();
}

void Sidebar::add(QWidget* panel, QAction* action) {
    QWidget* header = namedBar("panelHeader");
    header->setFixedHeight(33);
    QBoxLayout* headerRow = row(header, 0, 2);
    headerRow->setContentsMargins(12, 0, 6, 0);
    headerRow->addWidget(plainLabel(action->text(), "title"), 1);
    for (QAction* panelAction : panel->actions())
        headerRow->addWidget(actionButton(panelAction));
    auto* page = new QWidget;
    QBoxLayout* pageColumn = column(page);
    pageColumn->addWidget(header);
    pageColumn->addWidget(panel, 1);
    stack_->addWidget(page);
    panel->setAccessibleName(action->text());

    QToolButton* button = actionButton(action);
    railColumn_->insertWidget(railColumn_->count() - 1, button);
    QLabel* badge = plainLabel({});
    badge->setObjectName("badge");
    badge->setParent(button);
    badge->setAlignment(Qt::AlignCenter);
    badge->setAttribute(Qt::WA_TransparentForMouseEvents);
    entries_.push_back({panel, page, action, badge});

    action->setCheckable(true);
    connect(action, &QAction::triggered, this, [this, panel, button](bool checked) {
        if (!checked && button->underMouse()) {
            setFolded(true);
        } else {
            bringUp(*panel);
            panel->setFocus(Qt::ShortcutFocusReason);
        }
    });
    updateButtons();
}

void Sidebar::bringUp(QWidget& panel) {
    stack_->setCurrentWidget(std::ranges::find(entries_, &panel, &Entry::panel)->page);
    setFolded(false);
}

void Sidebar::setFolded(bool folded) {
    setHidden(folded);
    updateButtons();
}

void Sidebar::addToBadge(const QWidget& panel, int count) {
    Entry& entry = *std::ranges::find(entries_, &panel, &Entry::panel);
    entry.count = std::min(entry.count + count, 99);
    updateButtons();
}

bool Sidebar::isShowing(const Entry& entry) const {
    return !isHidden() && stack_->currentWidget() == entry.page;
}

void Sidebar::updateButtons() {
    for (Entry& entry : entries_) {
        entry.action->setChecked(isShowing(entry));
        if (isShowing(entry))
            entry.count = 0;
        entry.badge->setNum(entry.count);
        entry.badge->setGeometry(entry.count > 9 ? 11 : 16, 0, entry.count > 9 ? 20 : 15, 14);
        entry.badge->setVisible(entry.count > 0);
    }
}

} // namespace cordage
