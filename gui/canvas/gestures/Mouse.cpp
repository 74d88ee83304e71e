#include "gui/canvas/gestures/Mouse.h"

#include "gui/canvas/Workbench.h"
#include "gui/canvas/commands/Put.h"
#include "gui/canvas/painting/Minimap.h"
#include "gui/canvas/painting/Probes.h"
#include "gui/canvas/patching/Connect.h"
#include "gui/canvas/typing/Typing.h"

#include <QMouseEvent>

namespace cordage::canvas {

Mouse::Mouse(Workbench& bench) : bench_(bench) {
    resting_.setSingleShot(true);
    resting_.setInterval(350);
    resting_.callOnTimeout([this] {
        isResting_ = true;
        if (hover_.kind == Hit::Kind::Cord)
            bench_.probes().hover(hover_.cord);
        bench_.view().update();
    });
    scrolling_.setInterval(16);
    scrolling_.callOnTimeout([this] { scrollAtEdge(); });
}

void Mouse::track(const QMouseEvent& event) {
    cursor_ = {event.position(), bench_.viewport().toCanvas(event.position()), event.modifiers()};
    isInside_ = bench_.view().rect().contains(event.position().toPoint());
}

/// Ctrl plays a patch that is being edited, and arranges one that is being presented.
bool Mouse::plays() const {
    const bool hasControl = cursor_.modifiers.testFlag(Qt::ControlModifier);
    return bench_.mode() == CanvasMode::Run || bench_.isEditing() == hasControl;
}

void Mouse::begin(std::unique_ptr<Gesture> gesture) {
    gesture_ = std::move(gesture);
    scrolling_.stop();
    setHover({});
    bench_.typing().letMouseThrough(gesture_ != nullptr);
    bench_.view().update();
}

void Mouse::press(const QMouseEvent& event) {
    track(event);
    wasPressed_ = true;
    if (event.button() == Qt::RightButton)
        cancel();
    if (gesture_ || (event.button() != Qt::LeftButton && event.button() != Qt::MiddleButton))
        return;
    if (event.button() == Qt::LeftButton) {
        bench_.typing().finish();
        bench_.catchUp();
    }
    begin(gestureFor(event.button()));
}

std::unique_ptr<Gesture> Mouse::gestureFor(Qt::MouseButton button) {
    if (button == Qt::MiddleButton || isPanning_)
        return beginPan(bench_, cursor_);
    if (Minimap(bench_).frame().contains(cursor_.inWidget))
        return beginSteering(bench_, cursor_);
    if (bench_.probes().click(cursor_.inWidget))
        return nullptr;
    if (plays()) {
        if (!bench_.isEditing())
            bench_.select({});
        return beginPlay(bench_, cursor_);
    }
    const Hit hit = hitTest(bench_.scene(), cursor_.onCanvas, bench_.hitRules());
    switch (hit.kind) {
    case Hit::Kind::Box: return beginMove(bench_, hit.box, cursor_);
    case Hit::Kind::Inlet:
    case Hit::Kind::Outlet: return beginCord(bench_, hit, cursor_);
    case Hit::Kind::Edge:
    case Hit::Kind::Corner: return beginResize(bench_, hit, cursor_);
    case Hit::Kind::Cord: pickCord(hit.cord); return nullptr;
    case Hit::Kind::Nothing: break;
    }
    return beginRubberBand(bench_, cursor_);
}

void Mouse::pickCord(const Ends& cord) {
    Selection selection = cursor_.hasShift() ? bench_.selection() : Selection();
    if (selection.boxes.empty() && selection.cords.size() == 1 && !selection.cords.contains(cord)) {
        bench_.perform(patching::swapCords(bench_.situation(), *selection.cords.begin(), cord), "Swap Cords");
        return;
    }
    if (selection.cords.erase(cord) == 0)
        selection.cords.insert(cord);
    bench_.select(std::move(selection));
}

void Mouse::doubleClick(const QMouseEvent& event) {
    track(event);
    // The first click was on another canvas, and opened this one.
    if (!wasPressed_)
        return;
    // Widgets and message boxes can be played in quick succession. To other boxes a double click is one click.
    if (event.button() == Qt::LeftButton && plays() &&
        (bench_.typing().editValueAt(cursor_.onCanvas) || bench_.scene().playableAt(cursor_.onCanvas) == nullptr))
        return;
    if (event.button() != Qt::LeftButton || plays() || !bench_.isEditing() || cursor_.hasShift() || gesture_ ||
        Minimap(bench_).frame().contains(cursor_.inWidget)) {
        press(event);
        return;
    }
    const Hit hit = hitTest(bench_.scene(), cursor_.onCanvas, bench_.hitRules());
    const Item* item = bench_.scene().find(hit.box);
    if (hit.kind == Hit::Kind::Nothing)
        putAt(bench_, {}, cursor_.onCanvas - QPointF(8, 8));
    else if (hit.kind == Hit::Kind::Cord)
        bench_.probes().togglePin(hit.cord);
    else if (hit.kind == Hit::Kind::Edge && item->box.width != 0 && item->hasText())
        bench_.perform({.steps = {edit::PlaceBox{hit.box, item->box.at, 0}}}, "Resize");
    else if (hit.kind != Hit::Kind::Box)
        press(event);
    else if (item->info && item->info->canvases > 0)
        Q_EMIT bench_.view().openRequested(hit.box);
    else if (item->hasText())
        bench_.typing().begin(hit.box, Typing::Start::Afresh);
    else
        Q_EMIT bench_.view().propertiesRequested(hit.box);
}

void Mouse::move(const QMouseEvent& event) {
    track(event);
    // A gesture may end itself through what it does, so it is held for the call.
    const std::shared_ptr<Gesture> gesture = gesture_;
    if (!gesture) {
        updateHover();
        return;
    }
    gesture->move(cursor_);
    if (gesture->scrolls() || gesture->isFloating())
        bench_.view().update();
    if (gesture->scrolls() && !isInside_ && !scrolling_.isActive())
        scrolling_.start();
}

void Mouse::release(const QMouseEvent& event) {
    track(event);
    if (const std::shared_ptr<Gesture> gesture = gesture_; gesture && gesture->release(cursor_) && gesture == gesture_)
        cancel();
    bench_.view().update();
}

void Mouse::scrollAtEdge() {
    const QRectF widget = bench_.view().rect();
    const QPointF at = cursor_.inWidget;
    const QPointF beyond =
        at - QPointF(std::clamp(at.x(), 0.0, widget.right()), std::clamp(at.y(), 0.0, widget.bottom()));
    const std::shared_ptr<Gesture> gesture = gesture_;
    if (!gesture || beyond.isNull()) {
        scrolling_.stop();
        return;
    }
    bench_.setViewport(bench_.viewport().movedBy(-beyond / 4));
    cursor_.onCanvas = bench_.viewport().toCanvas(at);
    gesture->move(cursor_);
}

void Mouse::wheel(const QWheelEvent& event) {
    const Viewport& viewport = bench_.viewport();
    setHover({});
    if (event.modifiers().testFlag(Qt::ControlModifier)) {
        bench_.setViewport(
            viewport.zoomedTo(viewport.zoom * std::exp2(event.angleDelta().y() / 600.0), event.position()));
        return;
    }
    const QPointF distance = event.pixelDelta().isNull() ? event.angleDelta() / 2 : event.pixelDelta();
    const bool turns = event.modifiers().testFlag(Qt::ShiftModifier) && distance.x() == 0;
    bench_.setViewport(viewport.movedBy(turns ? distance.transposed() : distance));
}

void Mouse::leave() {
    isInside_ = false;
    setHover({});
}

void Mouse::hide() {
    wasPressed_ = false;
    leave();
}

void Mouse::setPanning(bool isPanning) {
    isPanning_ = isPanning;
    if (!gesture_ && isInside_)
        updateHover();
}

void Mouse::setHover(const Hit& hit) {
    if (hit == hover_)
        return;
    // Once one port has shown its tip, its neighbours show theirs at once.
    const bool showed = isResting_ || hover_.isPort() || hover_.kind == Hit::Kind::Cord;
    isResting_ = isResting_ && hover_.isPort() && hit.isPort();
    hover_ = hit;
    bench_.probes().hover(std::nullopt);
    if (hit.kind == Hit::Kind::Nothing)
        resting_.stop();
    else
        resting_.start();
    if (showed || hit.isPort() || hit.kind == Hit::Kind::Cord)
        bench_.view().update();
}

void Mouse::updateHover() {
    Scene& scene = bench_.scene();
    const bool isOnMap = Minimap(bench_).frame().contains(cursor_.inWidget);
    const bool isPlayable = !isOnMap && plays() && scene.playableAt(cursor_.onCanvas) != nullptr;
    const Hit hit = isOnMap || isPlayable ? Hit() : hitTest(scene, cursor_.onCanvas, bench_.hitRules());
    setHover(hit);

    const Item* item = scene.find(hit.box);
    const bool opens = item != nullptr && item->info && item->info->canvases > 0 && !item->face->showsOnParent();
    Qt::CursorShape shape = Qt::ArrowCursor;
    if (isPanning_)
        shape = Qt::OpenHandCursor;
    else if (plays())
        shape = isPlayable || opens ? Qt::PointingHandCursor : shape;
    else if (hit.isPort())
        shape = Qt::CrossCursor;
    else if (hit.kind == Hit::Kind::Edge || hit.kind == Hit::Kind::Corner)
        shape = hit.kind == Hit::Kind::Edge ? Qt::SizeHorCursor : Qt::SizeFDiagCursor;
    if (bench_.view().cursor().shape() != shape)
        bench_.view().setCursor(shape);
}

} // namespace cordage::canvas
