#include "gui/canvas/Workbench.h"
#include "gui/canvas/gestures/Gesture.h"
#include "gui/canvas/painting/Minimap.h"

namespace cordage::canvas {

namespace {

class PanGesture : public Gesture {
public:
    PanGesture(Workbench& bench, const Cursor& cursor) : bench_(bench), last_(cursor.inWidget) {}

    void move(const Cursor& cursor) override {
        bench_.setViewport(bench_.viewport().movedBy(cursor.inWidget - std::exchange(last_, cursor.inWidget)));
    }
    bool scrolls() const override { return false; }

private:
    Workbench& bench_;
    QPointF last_;
};

class SteeringGesture : public Gesture {
public:
    explicit SteeringGesture(Workbench& bench) : bench_(bench), map_(Minimap(bench).projection()) {}

    void move(const Cursor& cursor) override {
        const Viewport& viewport = bench_.viewport();
        bench_.setViewport(viewport.movedBy(QRectF(bench_.view().rect()).center() -
                                            viewport.toWidget(map_.toCanvas(cursor.inWidget))));
    }
    bool scrolls() const override { return false; }

private:
    Workbench& bench_;
    Viewport map_;
};

} // namespace

std::unique_ptr<Gesture> beginPan(Workbench& bench, const Cursor& cursor) {
    return std::make_unique<PanGesture>(bench, cursor);
}

std::unique_ptr<Gesture> beginSteering(Workbench& bench, const Cursor& cursor) {
    auto gesture = std::make_unique<SteeringGesture>(bench);
    gesture->move(cursor);
    return gesture;
}

} // namespace cordage::canvas
