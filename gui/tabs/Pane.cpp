#include "gui/tabs/Pane.h"

#include "gui/model/CanvasModel.h"
#include "gui/style/Controls.h"
#include "gui/tabs/Page.h"

#include <QBoxLayout>
#include <QMouseEvent>
#include <QStackedWidget>
#include <QTabBar>
#include <QToolButton>

namespace cordage {
namespace {

/// Scrolls where a QTabBar would squeeze its tabs. Only a very long name is shortened.
class ReadableTabBar : public QTabBar {
    QSize tabSizeHint(int tab) const override {
        constexpr int mostCharacters = 40;
        const QSize whole = QTabBar::tabSizeHint(tab);
        return {std::min(whole.width(), mostCharacters * fontMetrics().averageCharWidth()), whole.height()};
    }
    QSize minimumTabSizeHint(int tab) const override { return tabSizeHint(tab); }
};

} // namespace

Pane::Pane() : tabRow_(namedBar("tabRow")), tabs_(new ReadableTabBar), stack_(new QStackedWidget) {
    tabs_->setDrawBase(false);
    tabs_->setExpanding(false);
    tabs_->setMovable(true);
    tabs_->setUsesScrollButtons(true);
    tabs_->setElideMode(Qt::ElideMiddle);
    tabs_->setFocusPolicy(Qt::NoFocus);
    tabs_->setSelectionBehaviorOnRemove(QTabBar::SelectPreviousTab);
    tabs_->installEventFilter(this);
    tabs_->hide();
    QToolButton* addButton = iconButton("add", "New patch");
    addButton->setFocusPolicy(Qt::NoFocus);

    QBoxLayout* tabLayout = row(tabRow_, 0, 2);
    tabLayout->setContentsMargins(4, 0, 4, 0);
    tabLayout->addWidget(tabs_, 0, Qt::AlignBottom);
    tabLayout->addWidget(addButton);
    tabLayout->addStretch();
    tabRow_->setFixedHeight(33);
    QBoxLayout* layout = column(this);
    layout->addWidget(tabRow_);
    layout->addWidget(stack_, 1);

    connect(addButton, &QToolButton::clicked, this, &Pane::newRequested);
    connect(tabs_, &QTabBar::tabBarClicked, this, &Pane::tabClicked);
    connect(tabs_, &QTabBar::currentChanged, this, [this] {
        if (Page* page = current())
            stack_->setCurrentWidget(page);
        Q_EMIT currentChanged();
    });
}

std::vector<Page*> Pane::pages() const {
    std::vector<Page*> pages;
    for (int tab = 0; tab < tabs_->count(); ++tab)
        pages.push_back(pageAt(tab));
    return pages;
}

Page* Pane::current() const {
    return pageAt(tabs_->currentIndex());
}

void Pane::add(Page* page) {
    stack_->addWidget(page);
    const QSignalBlocker untilItHasItsPage(tabs_);
    // A canvas joins the other tabs of its patch.
    int tab = tabs_->count();
    for (int other = 0; other < tabs_->count(); ++other)
        if (pageAt(other)->address().patch == page->address().patch)
            tab = other + 1;
    tabs_->insertTab(tab, {});
    tabs_->setTabData(tab, QVariant::fromValue(page));
    tabs_->show();
    QToolButton* closeButton = iconButton("close", "Close");
    closeButton->setFocusPolicy(Qt::NoFocus);
    tabs_->setTabButton(tab, QTabBar::RightSide, closeButton);
    connect(closeButton, &QToolButton::clicked, page, [this, page] { Q_EMIT closeRequested(*page); });
    connect(page, &Page::titleChanged, this, [this, page] { retitle(*page); });
    retitle(*page);
}

void Pane::bringUp(Page& page) {
    stack_->setCurrentWidget(&page);
    tabs_->setCurrentIndex(tabOf(page));
}

void Pane::take(Page& page) {
    page.disconnect(this);
    tabs_->removeTab(tabOf(page));
    tabs_->setVisible(tabs_->count() > 0);
    stack_->removeWidget(&page);
}

void Pane::setActive(bool active) {
    setRole(*tabs_, active ? "active" : "");
}

void Pane::setTabsVisible(bool visible) {
    tabRow_->setVisible(visible);
}

// It is the first in the stack, and so the one that remains.
void Pane::setEmptyView(QWidget* view) {
    stack_->insertWidget(0, view);
}

bool Pane::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() != QEvent::MouseButtonRelease)
        return false;
    const auto* mouse = static_cast<QMouseEvent*>(event);
    Page* page = mouse->button() == Qt::MiddleButton ? pageAt(tabs_->tabAt(mouse->pos())) : nullptr;
    if (page != nullptr)
        Q_EMIT closeRequested(*page);
    return page != nullptr;
}

Page* Pane::pageAt(int tab) const {
    return tabs_->tabData(tab).value<Page*>();
}

int Pane::tabOf(const Page& page) const {
    const auto all = pages();
    return static_cast<int>(std::ranges::find(all, &page) - all.begin());
}

void Pane::retitle(Page& page) {
    const Document* document = page.model().document();
    const bool isModified = document != nullptr && document->isModified() && page.model().path().empty();
    tabs_->setTabText(tabOf(page), asCaption(page.title()) + (isModified ? " •" : ""));
    tabs_->setTabToolTip(tabOf(page), document != nullptr ? asToolTip(document->file()) : QString());
}

} // namespace cordage
