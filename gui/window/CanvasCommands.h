#pragma once

#include "gui/canvas/CanvasView.h"

#include <QObject>
#include <array>

namespace cordage {

class Appearance;
class EditorArea;
class Menus;

/// The commands that act on the current canvas, and the choices of how every canvas looks.
class CanvasCommands : public QObject {
public:
    CanvasCommands(Menus& menus, EditorArea& area, Appearance& appearance);

    /// Edit, run and present.
    const std::array<QAction*, 3>& modeActions() const { return modeActions_; }

private:
    void addHistory(Menus& menus);
    void addModes(Menus& menus);
    void addViewCommands(Menus& menus);
    void addOptions(Menus& menus);
    void addThemes(Menus& menus);
    void showMode();
    void dress(CanvasView& view) const;
    void dressAll();

    EditorArea& area_;
    Appearance& appearance_;
    CanvasOptions options_;
    std::array<QAction*, 3> modeActions_{};
};

} // namespace cordage
