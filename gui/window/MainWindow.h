#pragma once

#include <QMainWindow>

namespace cordage {

class Appearance;
class Devices;
class EditorArea;
class Files;
class NoticeBar;
class Workspace;

/// Lays out the tabs, the sidebar and the status bar, and introduces them to each other.
class MainWindow : public QMainWindow {
public:
    /// All three must outlive the window.
    MainWindow(Workspace& workspace, Devices& devices, Appearance& appearance);
    ~MainWindow() override;

    EditorArea& area() const;
    Files& files() const;
    NoticeBar& notices() const;

protected:
    void closeEvent(QCloseEvent* event) override;

private:
    void addWindowCommands();
    void setFullScreen(bool on);
    void showTitle();

    struct Parts;
    std::unique_ptr<Parts> parts_;
};

} // namespace cordage
