#pragma once

#include <QWidget>

class QStackedWidget;
class QTabBar;

namespace cordage {

class Page;

/// A row of tabs and the pages under it. A split view has two.
class Pane : public QWidget {
    Q_OBJECT

public:
    Pane();

    /// From left to right.
    std::vector<Page*> pages() const;
    Page* current() const;
    void add(Page* page);
    void bringUp(Page& page);
    /// The page lives on, for the caller to add elsewhere or delete.
    void take(Page& page);
    void setActive(bool active);
    void setTabsVisible(bool visible);
    void setEmptyView(QWidget* view);

Q_SIGNALS:
    void currentChanged();
    void tabClicked();
    void closeRequested(cordage::Page& page);
    void newRequested();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    Page* pageAt(int tab) const;
    int tabOf(const Page& page) const;
    void retitle(Page& page);

    QWidget* tabRow_;
    QTabBar* tabs_;
    QStackedWidget* stack_;
};

} // namespace cordage
