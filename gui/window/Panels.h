#pragma once

class QAction;

namespace cordage {

class Devices;
class EditorArea;
class Files;
class Menus;
class Sidebar;

/// Fills the sidebar, and adds the commands that lead to its panels. Returns the one for the settings.
QAction* addPanels(Sidebar& sidebar, Menus& menus, EditorArea& area, Devices& devices, Files& files);

} // namespace cordage
