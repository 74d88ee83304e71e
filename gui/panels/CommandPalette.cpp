#include "gui/panels/CommandPalette.h"

#include "gui/canvas/typing/Fuzzy.h"
#include "gui/style/Controls.h"
#include "gui/style/ResultList.h"

#include <QApplication>
#include <QBoxLayout>
#include <QGraphicsDropShadowEffect>
#include <QKeyEvent>
#include <QLineEdit>
#include <QMenu>
#include <QMenuBar>

namespace cordage {

CommandPalette::CommandPalette(QMenuBar& menus, QWidget* parent)
    : QFrame(parent), menus_(menus), field_(new QLineEdit), list_(new ResultList(DetailDelegate::Detail::Right)) {
    setObjectName("palette");
    auto* shadow = new QGraphicsDropShadowEffect(this);
    shadow->setBlurRadius(32);
    shadow->setOffset(0, 6);
    shadow->setColor({0, 0, 0, 70});
    setGraphicsEffect(shadow);
    field_->setPlaceholderText("Type a command, an example or a recent file");
    list_->setPlaceholder("No command matches.");
    list_->setFocusPolicy(Qt::NoFocus);
    list_->steerFrom(*field_);
    QBoxLayout* layout = column(this, 4, 4);
    layout->addWidget(field_);
    layout->addWidget(list_);
    hide();

    const auto run = [this](const QListWidgetItem* item) {
        const QPointer<QAction> action = entries_[ResultList::indexOf(*item)].action;
        dismiss();
        if (action)
            action->trigger();
    };
    connect(list_, &QListWidget::itemClicked, this, run);
    connect(list_, &QListWidget::itemActivated, this, run);
    connect(field_, &QLineEdit::textChanged, this, &CommandPalette::filter);
    connect(qApp, &QApplication::focusChanged, this, [this](const QWidget* before, const QWidget* now) {
        if (before == field_ && now != nullptr)
            hide();
    });
}

void CommandPalette::open() {
    entries_.clear();
    for (const QAction* top : menus_.actions())
        gather(*top->menu(), top->iconText(),
               top->iconText() == "Put" || top->iconText() == "Examples" ? top->iconText() + ": " : "");
    if (isHidden())
        focusBefore_ = window()->focusWidget();
    field_->clear();
    filter();
    const QSize size = QSize(520, 380).boundedTo(parentWidget()->size() - QSize(32, 96));
    setGeometry({{(parentWidget()->width() - size.width()) / 2, 64}, size});
    show();
    raise();
    field_->setFocus();
}

void CommandPalette::gather(QMenu& menu, const QString& topTitle, const QString& prefix) {
    // Menus fill themselves, and say what can be done, only as they open.
    Q_EMIT menu.aboutToShow();
    for (QAction* action : menu.actions()) {
        const QString title = prefix + action->text().replace("&&", "&");
        if (action->menu() != nullptr)
            gather(*action->menu(), topTitle, title + ": ");
        else if (action->isEnabled() && !action->isSeparator())
            entries_.push_back({action, title, topTitle});
    }
    Q_EMIT menu.aboutToHide();
}

void CommandPalette::filter() {
    const QString query = field_->text().simplified();
    std::vector<std::pair<int, std::size_t>> ranked;
    for (std::size_t index = 0; index < entries_.size(); ++index)
        if (const int score = query.isEmpty() ? 1 : fuzzyScore(query, entries_[index].title, entries_[index].menu))
            ranked.emplace_back(-score, index);
    std::ranges::sort(ranked);
    list_->clear();
    for (const auto& [score, index] : ranked)
        if (const Entry& entry = entries_[index]; entry.action)
            list_->add(entry.title, entry.action->shortcut().toString(QKeySequence::NativeText), index);
    list_->advance(1);
}

void CommandPalette::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Escape)
        dismiss();
}

void CommandPalette::dismiss() {
    hide();
    if (focusBefore_)
        focusBefore_->setFocus();
}

} // namespace cordage
