#pragma once

#include "gui/canvas/gestures/Gesture.h"

#include <QTimer>

class QMouseEvent;
class QWheelEvent;

namespace cordage::canvas {

/// Chooses the gesture for a press, and keeps track of what the pointer is over.
class Mouse {
public:
    explicit Mouse(Workbench& bench);

    void press(const QMouseEvent& event);
    void doubleClick(const QMouseEvent& event);
    void move(const QMouseEvent& event);
    void release(const QMouseEvent& event);
    void wheel(const QWheelEvent& event);
    void leave();
    /// The canvas goes out of sight.
    void hide();
    /// While the space bar is down, a drag pans.
    void setPanning(bool isPanning);

    Gesture* gesture() const { return gesture_.get(); }
    void begin(std::unique_ptr<Gesture> gesture);
    void cancel() { begin(nullptr); }

    const Hit& hover() const { return hover_; }
    /// The pointer has stayed on hover() long enough for a tip.
    bool isResting() const { return isResting_; }
    const Cursor& cursor() const { return cursor_; }
    bool isInside() const { return isInside_; }

private:
    void track(const QMouseEvent& event);
    bool plays() const;
    std::unique_ptr<Gesture> gestureFor(Qt::MouseButton button);
    void pickCord(const Ends& cord);
    void setHover(const Hit& hit);
    void updateHover();
    void scrollAtEdge();

    Workbench& bench_;
    std::shared_ptr<Gesture> gesture_;
    Cursor cursor_;
    bool isInside_ = false;
    bool isPanning_ = false;
    /// Since the canvas came into sight.
    bool wasPressed_ = false;
    Hit hover_;
    bool isResting_ = false;
    QTimer resting_;
    QTimer scrolling_;
};

} // namespace cordage::canvas
