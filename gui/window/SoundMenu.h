#pragma once

class QAction;
class QWidget;

namespace cordage {

class Devices;
class Files;
class Menus;
class Workspace;

/// Fills the top of the Sound menu. Returns the switch that records the output.
QAction* addSoundCommands(Menus& menus, Workspace& workspace, Devices& devices, Files& files, QWidget& window);

} // namespace cordage
