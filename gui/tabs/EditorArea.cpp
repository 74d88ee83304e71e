#include "gui/tabs/EditorArea.h"

#include "core/patch/pd/PdRecord.h"
#include "core/protocol/Addresses.h"
#include "gui/canvas/CanvasView.h"
#include "gui/model/CanvasModel.h"
#include "gui/model/Opener.h"
#include "gui/model/ServerLink.h"
#include "gui/model/Workspace.h"
#include "gui/tabs/Page.h"
#include "gui/tabs/Pane.h"

#include <QApplication>

namespace cordage {

EditorArea::EditorArea(Workspace& workspace) : workspace_(workspace), panes_{new Pane, new Pane}, active_(panes_[0]) {
    setChildrenCollapsible(false);
    setHandleWidth(1);
    for (Pane* pane : panes_) {
        addWidget(pane);
        connect(pane, &Pane::closeRequested, this, &EditorArea::closeRequested);
        connect(pane, &Pane::newRequested, this, [this, pane] {
            setActivePane(*pane);
            Q_EMIT newRequested();
        });
        connect(pane, &Pane::tabClicked, this, [this, pane] {
            if (Page* page = pane->current())
                activate(*page);
        });
        connect(pane, &Pane::currentChanged, this, [this, pane] {
            if (pane == active_ && pane->current() != nullptr)
                pane->current()->setFocus();
            announceCurrent();
        });
    }
    panes_[1]->hide();
    active_->setActive(true);

    connect(qApp, &QApplication::focusChanged, this, [this](QWidget*, QWidget* focus) {
        if (focus != nullptr && otherPane().current() != nullptr && otherPane().isAncestorOf(focus))
            setActivePane(otherPane());
    });
    connect(&workspace_, &Workspace::closing, this, [this](const Document& document) {
        for (Page* page : pages())
            if (isWithin(page->address(), document.root()))
                remove(*page);
    });
}

EditorArea::~EditorArea() {
    qApp->disconnect(this);
    for (Page* page : pages()) {
        page->view().disconnect(this);
        page->disconnect(this);
    }
    for (Pane* pane : panes_)
        pane->disconnect(this);
}

Page* EditorArea::currentPage() const {
    return active_->current();
}

CanvasView* EditorArea::currentView() const {
    return currentPage() != nullptr ? &currentPage()->view() : nullptr;
}

Document* EditorArea::currentDocument() const {
    return currentPage() != nullptr ? currentPage()->model().document() : nullptr;
}

std::vector<Page*> EditorArea::pages() const {
    std::vector<Page*> all = panes_[0]->pages();
    std::ranges::copy(panes_[1]->pages(), std::back_inserter(all));
    return all;
}

Page& EditorArea::open(const Address& canvas) {
    for (const Pane* pane : {active_, &otherPane()}) {
        for (Page* page : pane->pages()) {
            if (page->address() == canvas) {
                activate(*page);
                return *page;
            }
        }
    }
    Page& page = addPage(canvas, *active_);
    activate(page);
    return page;
}

void EditorArea::reveal(const Address& box) {
    if (!workspace_.documentHolding({box.patch}))
        return;
    Page* page = &open(parentOf(box));
    const auto select = [page, box] {
        if (box.path.empty() || page->model().patch().find(box.path.back()) == nullptr)
            return;
        if (page->view().mode() == CanvasMode::Present)
            page->view().setMode(CanvasMode::Run);
        page->view().reveal(box.path.back());
    };
    page->model().document() != nullptr ? select() : workspace_.link().whenSettled(page, select);
}

void EditorArea::withViewForNewBox(std::optional<QPoint> position, std::function<void(CanvasView&)> then) {
    for (Page* page : pages())
        if (position && page->isVisible() && page->rect().contains(page->mapFrom(window(), *position)))
            activate(*page);
    const auto use = [this, then = std::move(then)] {
        if (currentDocument() == nullptr)
            return;
        currentView()->setMode(CanvasMode::Edit);
        then(*currentView());
    };
    if (currentDocument() != nullptr)
        return use();
    PendingWork& openings = workspace_.opener().pending();
    if (!openings.isPending())
        Q_EMIT newRequested();
    openings.after(this, use);
}

void EditorArea::put(const QString& text, std::optional<QPoint> position) {
    withViewForNewBox(position, [this, text, position](CanvasView& view) {
        const QPoint local = position ? view.mapFrom(window(), *position) : QPoint(-1, -1);
        view.place(boxFromText(text.toStdString()), view.rect().contains(local) ? std::optional(local) : std::nullopt);
        view.setFocus();
    });
}

void EditorArea::remove(Page& page) {
    if (std::ranges::count(pages(), &page) == 0)
        return;
    page.view().finishTyping();
    paneOf(page).take(page);
    // It may be the page's own signal that has led here. It stays a child, so that it never outlives the workspace.
    page.hide();
    page.deleteLater();
    if (std::ranges::count(pages(), page.address(), &Page::address) == 0)
        tellVisibility(page.address(), false);
    tidyPanes();
}

bool EditorArea::isSplit() const {
    return !panes_[1]->isHidden();
}

void EditorArea::setSplit(bool split) {
    Page* page = currentPage();
    if (split == isSplit() || page == nullptr) {
        Q_EMIT splitChanged(isSplit());
        return;
    }
    if (split) {
        moveToOtherPane();
        return;
    }
    const Address shown = page->address();
    for (Page* right : panes_[1]->pages()) {
        const bool isTwin = std::ranges::count(panes_[0]->pages(), right->address(), &Page::address) > 0;
        panes_[1]->take(*right);
        if (isTwin)
            right->deleteLater();
        else
            panes_[0]->add(right);
    }
    tidyPanes();
    open(shown);
}

void EditorArea::moveToOtherPane() {
    Page* page = currentPage();
    if (page == nullptr)
        return;
    Pane& other = otherPane();
    if (!isSplit() && pages().size() == 1) {
        page = &addPage(page->address(), other);
    } else {
        active_->take(*page);
        other.add(page);
    }
    tidyPanes();
    activate(*page);
}

void EditorArea::cycle(int direction) {
    const auto all = pages();
    if (const auto count = std::ssize(all); count > 0) {
        const auto position = std::ranges::find(all, currentPage()) - all.begin();
        activate(*all[static_cast<std::size_t>((position + direction + count) % count)]);
    }
}

void EditorArea::setTabsVisible(bool visible) {
    for (Pane* pane : panes_)
        pane->setTabsVisible(visible);
}

void EditorArea::setEmptyView(QWidget* view) {
    panes_[0]->setEmptyView(view);
}

Page& EditorArea::addPage(const Address& canvas, Pane& pane) {
    auto* page = new Page(workspace_.canvas(canvas));
    const CanvasView* opener = currentView();
    const bool isEditing =
        opener != nullptr && opener->mode() == CanvasMode::Edit && opener->model().address().patch == canvas.patch;
    const bool isBlank = page->model().document() != nullptr && page->model().patch().boxes.empty();
    page->view().setMode(isEditing || isBlank ? CanvasMode::Edit : CanvasMode::Run);
    pane.add(page);

    connect(page, &Page::ancestorChosen, this, [this](const Address& ancestor) { open(ancestor); });
    connect(page, &Page::titleChanged, this, [this, page] {
        if (page == currentPage())
            Q_EMIT currentChanged();
    });
    connect(&page->model(), &CanvasModel::gone, page, [this, page] { remove(*page); });
    connect(&page->view(), &CanvasView::openRequested, this,
            [this, page](const BoxId& box) { open(page->model().addressInside(box)); });
    connect(&page->view(), &CanvasView::selectionChanged, this, [this, page] {
        if (page == currentPage())
            Q_EMIT selectionChanged();
    });
    connect(&page->model(), &CanvasModel::infoChanged, page, [this, page] {
        if (page == currentPage())
            Q_EMIT selectionDescribed();
    });
    tellVisibility(canvas, true);
    Q_EMIT pageAdded(*page);
    return *page;
}

Pane& EditorArea::paneOf(const Page& page) const {
    return *panes_[panes_[0]->isAncestorOf(&page) ? 0 : 1];
}

Pane& EditorArea::otherPane() const {
    return *panes_[active_ == panes_[0] ? 1 : 0];
}

void EditorArea::activate(Page& page) {
    Pane& pane = paneOf(page);
    pane.bringUp(page);
    setActivePane(pane);
    page.setFocus();
}

void EditorArea::setActivePane(Pane& pane) {
    active_ = &pane;
    pane.setActive(true);
    otherPane().setActive(false);
    announceCurrent();
}

void EditorArea::tidyPanes() {
    if (panes_[0]->current() == nullptr) {
        for (Page* page : panes_[1]->pages()) {
            panes_[1]->take(*page);
            panes_[0]->add(page);
        }
    }
    const bool split = panes_[1]->current() != nullptr;
    if (split != isSplit()) {
        panes_[1]->setVisible(split);
        setSizes({width(), width()});
        Q_EMIT splitChanged(split);
    }
    if (Page* page = (split ? active_ : panes_[0])->current())
        activate(*page);
    else
        setActivePane(*panes_[0]);
}

void EditorArea::announceCurrent() {
    Q_EMIT currentChanged();
    Q_EMIT selectionChanged();
}

void EditorArea::tellVisibility(const Address& canvas, bool visible) {
    workspace_.link().send(request::SetVisible{canvas, visible});
}

} // namespace cordage
