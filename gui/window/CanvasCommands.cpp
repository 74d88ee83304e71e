#include "gui/window/CanvasCommands.h"

#include "gui/model/Document.h"
#include "gui/model/Workspace.h"
#include "gui/style/Appearance.h"
#include "gui/style/Icons.h"
#include "gui/tabs/EditorArea.h"
#include "gui/tabs/Page.h"
#include "gui/window/Menus.h"

#include <QActionGroup>
#include <QMenu>
#include <QSettings>
#include <QUndoStack>

namespace cordage {
namespace {

/// A command is greyed only while its menu is open. Otherwise its key would depend on a state that may be stale.
void enableWhileShown(QMenu& menu, QAction* action, std::function<bool()> canRun) {
    QObject::connect(&menu, &QMenu::aboutToShow, action,
                     [action, canRun = std::move(canRun)] { action->setEnabled(canRun()); });
    QObject::connect(&menu, &QMenu::aboutToHide, action, [action] { action->setEnabled(true); });
}

} // namespace

CanvasCommands::CanvasCommands(Menus& menus, EditorArea& area, Appearance& appearance)
    : area_(area), appearance_(appearance) {
    addHistory(menus);
    addModes(menus);
    addViewCommands(menus);
    addOptions(menus);
    addThemes(menus);
    connect(&appearance_, &Appearance::changed, this, &CanvasCommands::dressAll);
    connect(&area_, &EditorArea::currentChanged, this, &CanvasCommands::showMode);
    connect(&area_, &EditorArea::pageAdded, this, [this](const Page& page) {
        dress(page.view());
        connect(&page.view(), &CanvasView::modeChanged, this, &CanvasCommands::showMode);
    });
}

void CanvasCommands::addHistory(Menus& menus) {
    for (const bool isUndo : {true, false}) {
        const QString title = isUndo ? "Undo" : "Redo";
        QAction* action = menus.add("Edit", title, isUndo ? "Ctrl+Z" : "Ctrl+Shift+Z; Ctrl+Y", [this, isUndo] {
            if (const Document* document = area_.currentDocument()) {
                area_.currentView()->finishTyping();
                isUndo ? document->history().undo() : document->history().redo();
            }
        });
        enableWhileShown(menus["Edit"], action, [this, action, title, isUndo] {
            const Document* document = area_.currentDocument();
            const QUndoStack* history = document != nullptr ? &document->history() : nullptr;
            const bool isPossible = history != nullptr && (isUndo ? history->canUndo() : history->canRedo());
            action->setText(isPossible ? title + " " + (isUndo ? history->undoText() : history->redoText()) : title);
            return isPossible;
        });
    }
}

void CanvasCommands::addModes(Menus& menus) {
    const auto add = [&](CanvasMode mode, const char* title, const char* keys, const char* iconName) {
        QAction* action = menus.addSwitch("View", title, keys, false, [this, mode](bool on) {
            if (CanvasView* view = area_.currentView()) {
                view->setMode(on ? mode : CanvasMode::Run);
                view->setFocus();
            }
            showMode();
        });
        action->setIcon(icon(iconName));
        modeActions_[static_cast<std::size_t>(mode)] = action;
    };
    add(CanvasMode::Edit, "Edit Mode", "Ctrl+E", "edit");
    add(CanvasMode::Run, "Run Mode", "F4", "run");
    add(CanvasMode::Present, "Presentation", "F5", "present");
}

void CanvasCommands::addViewCommands(Menus& menus) {
    const CanvasView::Command* previous = nullptr;
    for (const CanvasView::Command& command : CanvasView::commands()) {
        if (previous == nullptr || previous->menu != command.menu || previous->group != command.group)
            menus.addSeparator(command.menu);
        previous = &command;
        const auto canRun = [this, id = command.id] {
            return area_.currentView() != nullptr && area_.currentView()->canRun(id);
        };
        QAction* action = menus.add(command.menu, command.title, command.keys, [this, canRun, id = command.id] {
            if (canRun()) {
                area_.currentView()->setFocus();
                area_.currentView()->run(id);
            }
        });
        enableWhileShown(menus[command.menu], action, canRun);
        // Keys such as Delete and Ctrl+C mean something else in a panel.
        if (!command.keys.contains("Ctrl") || command.id == "edit.copy") {
            area_.window()->removeAction(action);
            area_.addAction(action);
            action->setShortcutContext(Qt::WidgetWithChildrenShortcut);
        }
    }
}

void CanvasCommands::addOptions(Menus& menus) {
    const auto add = [&](bool CanvasOptions::*option, const char* title, const char* keys, const QString& setting) {
        options_.*option = !setting.isEmpty() && QSettings().value(setting, options_.*option).toBool();
        menus.addSwitch("View", title, keys, options_.*option, [this, option, setting](bool on) {
            options_.*option = on;
            if (!setting.isEmpty())
                QSettings().setValue(setting, on);
            dressAll();
        });
    };
    menus.addSeparator("View");
    add(&CanvasOptions::showGrid, "Grid", "F3", "canvas/grid");
    add(&CanvasOptions::snapToGrid, "Snap to Grid", "Shift+F3", "canvas/snap");
    add(&CanvasOptions::curvedCords, "Curved Cords", "Shift+F4", "canvas/curvedCords");
    add(&CanvasOptions::showMinimap, "Minimap", "Shift+F5", "canvas/minimap");
    add(&CanvasOptions::showOrder, "Order of Cords", "Shift+F6", "canvas/order");
    // Measuring slows the engine, so it is never left on.
    add(&CanvasOptions::showCosts, "CPU by Box", "Shift+F7", {});
}

void CanvasCommands::addThemes(Menus& menus) {
    menus.addSeparator("View");
    QMenu* menu = menus["View"].addMenu("Theme");
    auto* group = new QActionGroup(menu);
    int index = 0;
    for (const char* title : {"As the System", "Light", "Dark"}) {
        const auto choice = static_cast<Appearance::Choice>(index++);
        QAction* action = menu->addAction(title, this, [this, choice] { appearance_.choose(choice); });
        action->setCheckable(true);
        action->setChecked(choice == appearance_.choice());
        group->addAction(action);
    }
    menus.add("View", "Light or Dark", "Shift+F12", [this, group] {
        const auto other = appearance_.isDark() ? Appearance::Choice::Light : Appearance::Choice::Dark;
        group->actions()[static_cast<int>(other)]->trigger();
    });
}

void CanvasCommands::showMode() {
    const CanvasView* view = area_.currentView();
    for (std::size_t mode = 0; mode < modeActions_.size(); ++mode)
        modeActions_[mode]->setChecked(view != nullptr && view->mode() == static_cast<CanvasMode>(mode));
}

void CanvasCommands::dress(CanvasView& view) const {
    view.setTheme(appearance_.theme());
    view.setOptions(options_);
}

void CanvasCommands::dressAll() {
    area_.workspace().setProfiling(options_.showCosts);
    for (const Page* page : area_.pages())
        dress(page->view());
}

} // namespace cordage
