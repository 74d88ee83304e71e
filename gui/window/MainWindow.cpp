#include "gui/window/MainWindow.h"

#include "gui/model/CanvasModel.h"
#include "gui/panels/CommandPalette.h"
#include "gui/panels/Sidebar.h"
#include "gui/style/Controls.h"
#include "gui/style/Icons.h"
#include "gui/tabs/EditorArea.h"
#include "gui/tabs/Page.h"
#include "gui/window/AbstractionPorts.h"
#include "gui/window/CanvasCommands.h"
#include "gui/window/DiskWatch.h"
#include "gui/window/FileDrop.h"
#include "gui/window/FileMenu.h"
#include "gui/window/Files.h"
#include "gui/window/Menus.h"
#include "gui/window/MidiLearn.h"
#include "gui/window/NoticeBar.h"
#include "gui/window/Panels.h"
#include "gui/window/PatchRequests.h"
#include "gui/window/ShortcutGuard.h"
#include "gui/window/SoundMenu.h"
#include "gui/window/StatusBar.h"
#include "gui/window/WelcomeView.h"

#include <QApplication>
#include <QBoxLayout>
#include <QCloseEvent>
#include <QDialog>
#include <QMenuBar>
#include <QMessageBox>
#include <QScreen>
#include <QSettings>

namespace cordage {
namespace {

constexpr auto geometryKey = "window/geometry";
constexpr auto sidebarKey = "window/sidebar";

EditorArea& addedTo(QSplitter& splitter, EditorArea* area) {
    splitter.addWidget(area);
    return *area;
}

} // namespace

struct MainWindow::Parts {
    Parts(MainWindow& window, Workspace& workspace, Appearance& appearance)
        : splitter(new QSplitter(&window)), area(addedTo(*splitter, new EditorArea(workspace))), menus(window),
          files(area, window), canvasCommands(menus, area, appearance), requests(area, files, *notices, window),
          drop(area, files, window), diskWatch(workspace, *notices), shortcutGuard(window) {}

    QSplitter* splitter;
    EditorArea& area;
    Sidebar* sidebar = new Sidebar;
    NoticeBar* notices = new NoticeBar;
    Menus menus;
    Files files;
    CanvasCommands canvasCommands;
    PatchRequests requests;
    FileDrop drop;
    DiskWatch diskWatch;
    ShortcutGuard shortcutGuard;
    std::optional<MidiLearn> midiLearn;
    bool sidebarWasFolded = false;
};

MainWindow::MainWindow(Workspace& workspace, Devices& devices, Appearance& appearance)
    : parts_(std::make_unique<Parts>(*this, workspace, appearance)) {
    Menus& menus = parts_->menus;
    QSplitter& splitter = *parts_->splitter;
    splitter.addWidget(parts_->sidebar);
    splitter.setHandleWidth(1);
    splitter.setChildrenCollapsible(false);
    splitter.setStretchFactor(0, 1);

    area().setEmptyView(new WelcomeView(workspace, files()));
    keepCordsWithPorts(workspace);
    addFileCommands(menus, files(), area(), *this);
    addWindowCommands();
    QAction* record = addSoundCommands(menus, workspace, devices, files(), *this);
    parts_->midiLearn.emplace(menus, area());
    auto* palette = new CommandPalette(*menuBar(), this);
    QAction* commands = menus.add("Help", "Commands…", "Ctrl+Shift+P", [palette] { palette->open(); });
    commands->setIcon(icon("commands"));
    QAction* settings = addPanels(*parts_->sidebar, menus, area(), devices, files());
    menus.addSeparator("Help");
    menus.add("Help", "About Cordage", "Shift+F1", [this] {
        QMessageBox::about(this, "Cordage",
                           "Cordage " + QApplication::applicationVersion() + "\nVisual dataflow patching for sound.");
    });
    auto* status = new StatusBar(area(), devices, {parts_->canvasCommands.modeActions(), record, settings, commands});

    QBoxLayout* middle = row(nullptr, 0, 0);
    middle->addWidget(&splitter, 1);
    middle->addWidget(parts_->sidebar->rail());
    setCentralWidget(new QWidget);
    QBoxLayout* layout = column(centralWidget());
    layout->addWidget(&notices());
    layout->addLayout(middle, 1);
    layout->addWidget(status);

    connect(&files(), &Files::notice, status, &StatusBar::remark);
    connect(&*parts_->midiLearn, &MidiLearn::notice, status, &StatusBar::remark);
    connect(&area(), &EditorArea::currentChanged, this, &MainWindow::showTitle);
    setWindowIcon(icon("cordage"));
    showTitle();

    const QSettings saved;
    if (!restoreGeometry(saved.value(geometryKey).toByteArray()))
        resize(QSize(1240, 780).boundedTo(screen()->availableSize() * 0.95));
    if (!splitter.restoreState(saved.value(sidebarKey).toByteArray()))
        splitter.setSizes({width() - 340, 300});
}

MainWindow::~MainWindow() {
    // The widgets refer to the parts, so they go first, and fall silent before that.
    area().blockSignals(true);
    qDeleteAll(findChildren<QDialog*>(Qt::FindDirectChildrenOnly));
    delete takeCentralWidget();
}

EditorArea& MainWindow::area() const {
    return parts_->area;
}

Files& MainWindow::files() const {
    return parts_->files;
}

NoticeBar& MainWindow::notices() const {
    return *parts_->notices;
}

void MainWindow::addWindowCommands() {
    Menus& menus = parts_->menus;
    menus.add("Window", "Next Tab", "Ctrl+PgDown; Ctrl+Tab", [this] { area().cycle(1); });
    menus.add("Window", "Previous Tab", "Ctrl+PgUp; Ctrl+Shift+Backtab", [this] { area().cycle(-1); });
    menus.add("Window", "Parent Canvas", "Alt+Up", [this] {
        if (Page* page = area().currentPage())
            page->chooseParent();
    });
    QAction* split =
        menus.addSwitch("Window", "Split View", "Ctrl+\\", false, [this](bool on) { area().setSplit(on); });
    connect(&area(), &EditorArea::splitChanged, split, &QAction::setChecked);
    menus.add("Window", "Move Tab Across", "Ctrl+|", [this] { area().moveToOtherPane(); });
    menus.addSeparator("Window");
    menus.add("Window", "Fold or Unfold Sidebar", "F12",
              [this] { parts_->sidebar->setFolded(!parts_->sidebar->isHidden()); });
    menus.addSwitch("Window", "Full Screen", "F11", false, [this](bool on) { setFullScreen(on); });
    menus.add("Window", "Minimise", "Ctrl+M", [this] { showMinimized(); });
}

void MainWindow::setFullScreen(bool on) {
    // A performance has the screen to itself, but for the status bar.
    const bool isBare = on && area().currentView() != nullptr && area().currentView()->mode() == CanvasMode::Present;
    if (isBare)
        parts_->sidebarWasFolded = parts_->sidebar->isHidden();
    if (isBare || menuBar()->isHidden())
        parts_->sidebar->setFolded(isBare || parts_->sidebarWasFolded);
    parts_->sidebar->rail()->setHidden(isBare);
    area().setTabsVisible(!isBare);
    menuBar()->setHidden(isBare);
    setWindowState(windowState().setFlag(Qt::WindowFullScreen, on));
}

void MainWindow::showTitle() {
    const Document* document = area().currentDocument();
    setWindowTitle(document != nullptr ? QString(document->name()).replace("[*]", "[*][*]") + "[*] — Cordage"
                                       : "Cordage");
    setWindowModified(document != nullptr && document->isModified());
}

void MainWindow::closeEvent(QCloseEvent* event) {
    event->setAccepted(files().prepareToQuit());
    if (!event->isAccepted() || isFullScreen())
        return;
    QSettings saved;
    saved.setValue(geometryKey, saveGeometry());
    if (!parts_->sidebar->isHidden())
        saved.setValue(sidebarKey, parts_->splitter->saveState());
}

} // namespace cordage
