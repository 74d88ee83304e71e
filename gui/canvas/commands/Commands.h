#pragma once

#include "gui/canvas/CanvasView.h"

class QKeyEvent;

namespace cordage::canvas {

struct CommandEntry {
    CanvasView::Command command;
    bool (*isEnabled)(Workbench&);
    std::function<void(Workbench&)> run;
};

const std::vector<CommandEntry>& commandTable();
const CommandEntry* findCommand(const QString& id);

/// For keys that no menu has taken, as when the view is alone on the screen. Returns whether a command ran.
bool runCommandFor(Workbench& bench, const QKeyEvent& event);

/// Selects what is at this point of the view, and offers what can be done with it.
void showContextMenu(Workbench& bench, QPoint point, bool isFromMouse);

} // namespace cordage::canvas
