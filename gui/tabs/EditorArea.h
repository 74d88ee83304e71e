#pragma once

#include "core/protocol/Addresses.h"

#include <QSplitter>
#include <array>
#include <optional>

namespace cordage {

class CanvasView;
class Document;
class Page;
class Pane;
class Workspace;

/// The tabs, in one pane or two. The panels and the menus follow its current canvas, and go to boxes through it.
class EditorArea : public QSplitter {
    Q_OBJECT

public:
    explicit EditorArea(Workspace& workspace);
    ~EditorArea() override;

    Workspace& workspace() const { return workspace_; }
    /// Each is null while there is no tab.
    Page* currentPage() const;
    CanvasView* currentView() const;
    Document* currentDocument() const;
    std::vector<Page*> pages() const;

    /// Brings up the canvas's tab, which is made if there is none.
    Page& open(const Address& canvas);
    /// Opens the canvas around a box, at any depth, and selects the box.
    void reveal(const Address& box);
    /// Makes the canvas at a place in the window current, or a new patch if none is open, and calls `then` with it.
    void withViewForNewBox(std::optional<QPoint> position, std::function<void(CanvasView&)> then);
    /// Puts an object box there.
    void put(const QString& text, std::optional<QPoint> position = {});
    /// Asks nothing, and leaves the patch running.
    void remove(Page& page);

    bool isSplit() const;
    /// Splitting moves the current tab to the right, or shows it twice if it is the only one.
    void setSplit(bool split);
    void moveToOtherPane();
    void cycle(int direction);
    void setTabsVisible(bool visible);
    /// What stands in for the tabs while there are none.
    void setEmptyView(QWidget* view);

Q_SIGNALS:
    void pageAdded(cordage::Page& page);
    /// Another page has become current, or its document has changed its name or its modified flag.
    void currentChanged();
    /// In the current page; also after currentChanged.
    void selectionChanged();
    /// The engine has said something new of boxes in the current page, which may be the selected ones.
    void selectionDescribed();
    void splitChanged(bool split);
    void closeRequested(cordage::Page& page);
    void newRequested();

private:
    Page& addPage(const Address& canvas, Pane& pane);
    Pane& paneOf(const Page& page) const;
    Pane& otherPane() const;
    void activate(Page& page);
    void setActivePane(Pane& pane);
    void tidyPanes();
    void announceCurrent();
    void tellVisibility(const Address& canvas, bool visible);

    Workspace& workspace_;
    std::array<Pane*, 2> panes_;
    Pane* active_;
};

} // namespace cordage
