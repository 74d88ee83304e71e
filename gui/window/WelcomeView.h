#pragma once

#include <QWidget>

class QBoxLayout;

namespace cordage {

class LibraryItemList;
class Files;
class Workspace;

/// What the window shows while no patch is open: ways to begin, recent files, and the examples.
class WelcomeView : public QWidget {
public:
    WelcomeView(Workspace& workspace, Files& files);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void fill();

    Files& files_;
    QBoxLayout* recentRow_;
    LibraryItemList* examples_;
};

} // namespace cordage
