#pragma once

#include "gui/canvas/geometry/Hit.h"

namespace cordage::canvas {

class Workbench;

struct Cursor {
    QPointF inWidget;
    QPointF onCanvas;
    Qt::KeyboardModifiers modifiers;

    bool hasShift() const { return modifiers.testFlag(Qt::ShiftModifier); }
};

/// One thing done with the mouse, from the press on. Destroying it before it is over cancels it.
class Gesture {
public:
    virtual ~Gesture() = default;

    virtual void move(const Cursor& cursor) = 0;
    /// Returns whether the gesture is over.
    virtual bool release(const Cursor& /*cursor*/) { return true; }
    /// The Tab key: 1, or -1 with Shift.
    virtual void tab(int /*direction*/) {}
    virtual void paint(Ink& /*ink*/) const {}
    /// What to tell the user beside the pointer.
    virtual QString remark() const { return {}; }
    /// The canvas scrolls when the pointer leaves it.
    virtual bool scrolls() const { return true; }
    /// It goes on with no button held, until a click or a key.
    virtual bool isFloating() const { return false; }
};

/// Drags the selection, which `box` is part of. A mere click on the only selected box begins typing in it.
std::unique_ptr<Gesture> beginMove(Workbench& bench, const BoxId& box, const Cursor& cursor);
/// A new box follows the pointer.
std::unique_ptr<Gesture> beginCarry(Workbench& bench, const BoxId& box);
std::unique_ptr<Gesture> beginResize(Workbench& bench, const Hit& handle, const Cursor& cursor);
/// Draws a cord from an outlet or, backwards, from an inlet.
std::unique_ptr<Gesture> beginCord(Workbench& bench, const Hit& port, const Cursor& cursor);
std::unique_ptr<Gesture> beginRubberBand(Workbench& bench, const Cursor& cursor);
/// Works a widget, or clicks a box, as in run mode.
std::unique_ptr<Gesture> beginPlay(Workbench& bench, const Cursor& cursor);
std::unique_ptr<Gesture> beginPan(Workbench& bench, const Cursor& cursor);
/// Steers the view from the minimap.
std::unique_ptr<Gesture> beginSteering(Workbench& bench, const Cursor& cursor);

} // namespace cordage::canvas
