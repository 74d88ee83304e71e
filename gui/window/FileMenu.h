#pragma once

class QWidget;

namespace cordage {

class EditorArea;
class Files;
class Menus;

/// Fills the File and Examples menus.
void addFileCommands(Menus& menus, Files& files, EditorArea& area, QWidget& window);

} // namespace cordage
