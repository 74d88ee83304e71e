#include "gui/window/Panels.h"

#include "core/protocol/Addresses.h"
#include "gui/canvas/CanvasView.h"
#include "gui/help/BoxHelp.h"
#include "gui/library/LibraryPanel.h"
#include "gui/model/ConsoleLog.h"
#include "gui/model/Debugger.h"
#include "gui/model/Document.h"
#include "gui/model/Workspace.h"
#include "gui/panels/BreakpointPanel.h"
#include "gui/panels/ConsolePanel.h"
#include "gui/panels/HelpPanel.h"
#include "gui/panels/InspectorPanel.h"
#include "gui/panels/ObjectBrowser.h"
#include "gui/panels/PresetPanel.h"
#include "gui/panels/SearchPanel.h"
#include "gui/panels/SettingsPanel.h"
#include "gui/panels/Sidebar.h"
#include "gui/style/Icons.h"
#include "gui/tabs/EditorArea.h"
#include "gui/tabs/Page.h"
#include "gui/window/Files.h"
#include "gui/window/Menus.h"

#include <QAction>

namespace cordage {
namespace {

QAction* withIcon(QAction* action, const char* iconName) {
    action->setIcon(icon(iconName));
    return action;
}

/// The context menu of a box may ask for a panel about it.
void bringUpOn(void (CanvasView::*request)(const BoxId&), QWidget* panel, Sidebar& sidebar, EditorArea& area) {
    QObject::connect(&area, &EditorArea::pageAdded, panel, [request, panel, &sidebar](const Page& page) {
        QObject::connect(&page.view(), request, panel, [panel, &sidebar, &view = page.view()](const BoxId& box) {
            if (!box.empty() && std::ranges::count(view.selectedBoxes(), box) == 0)
                view.select({box});
            sidebar.bringUp(*panel);
        });
    });
}

void addConsole(Sidebar& sidebar, Menus& menus, EditorArea& area) {
    auto* console = new ConsolePanel(area);
    ConsoleLog& log = area.workspace().console();
    QAction* show = withIcon(menus.add("Window", "Console", "Ctrl+R", {}), "console");
    console->addAction(
        withIcon(menus.add("Window", "Clear Console", "Ctrl+Shift+L", [&log] { log.clear(); }), "remove"));
    menus.add("Window", "Send a Message", "Ctrl+Shift+M", [&sidebar, console] {
        sidebar.bringUp(*console);
        console->messageField().setFocus();
    });
    sidebar.add(console, show);
    QObject::connect(&log, &ConsoleLog::problemsArrived, console,
                     [&sidebar, console](int count) { sidebar.addToBadge(*console, count); });
}

void addBreakpoints(Sidebar& sidebar, Menus& menus, EditorArea& area) {
    auto* panel = new BreakpointPanel(area);
    Debugger& debugger = area.workspace().debugger();
    QAction* show = withIcon(menus.add("Window", "Breakpoints", "F7", {}), "breakpoints");
    QAction* resume = withIcon(menus.add("Window", "Continue", "F8", [&debugger] { debugger.resume(); }), "resume");
    QAction* step = withIcon(menus.add("Window", "Step", "F10", [&debugger] { debugger.step(); }), "step");
    QAction* clear = menus.add("Window", "Clear Breakpoints", "Shift+F8", [&debugger, &area] {
        for (const auto& document : area.workspace().documents())
            debugger.clearWithin(document->root());
    });
    panel->addActions({resume, step, withIcon(clear, "remove")});
    sidebar.add(panel, show);
    const auto enable = [&debugger, resume, step] {
        resume->setEnabled(debugger.isPaused());
        step->setEnabled(debugger.isPaused());
    };
    enable();
    QObject::connect(&debugger, &Debugger::changed, panel, enable);
    QObject::connect(&debugger, &Debugger::paused, panel, [&debugger, &sidebar, &area, panel] {
        const CordAddress cord = debugger.chain().back().cord;
        sidebar.bringUp(*panel);
        area.reveal(childOf(cord.canvas, cord.to.box));
    });
}

} // namespace

QAction* addPanels(Sidebar& sidebar, Menus& menus, EditorArea& area, Devices& devices, Files& files) {
    const auto add = [&](QWidget* panel, const char* menu, const char* title, const char* keys, const char* iconName) {
        QAction* action = withIcon(menus.add(menu, title, keys, {}), iconName);
        sidebar.add(panel, action);
        return action;
    };
    auto* inspector = new InspectorPanel(area);
    auto* help = new HelpPanel(area, [&files](BoxHelp patch) { files.openHelp(std::move(patch)); });
    auto* library = new LibraryPanel(area, [&files](const QString& file) { files.openCopy(file); });
    auto* search = new SearchPanel(area);

    menus.addSeparator("Window");
    addConsole(sidebar, menus, area);
    menus.addSeparator("Window");
    add(inspector, "Window", "Inspector", "Ctrl+I", "inspector");
    add(help, "Help", "Help", "F1", "help");
    add(new ObjectBrowser(area), "Help", "Objects", "Ctrl+B", "objects");
    add(library, "Help", "Library", "Shift+F2", "library");
    menus.addSeparator("Edit");
    add(search, "Edit", "Find", "Ctrl+F", "search");
    menus.add("Edit", "Find Again", "Ctrl+G", [search] { search->findNext(); });
    add(new PresetPanel(area), "Window", "Presets", "F6", "presets");
    menus.addSeparator("Window");
    addBreakpoints(sidebar, menus, area);
    bringUpOn(&CanvasView::propertiesRequested, inspector, sidebar, area);
    bringUpOn(&CanvasView::helpRequested, help, sidebar, area);
    menus.addSeparator("Sound");
    return add(new SettingsPanel(devices), "Sound", "Settings", "Ctrl+,", "settings");
}

} // namespace cordage
