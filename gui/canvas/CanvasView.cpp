#include "gui/canvas/CanvasView.h"

#include "gui/canvas/Accessibility.h"
#include "gui/canvas/ScrollBars.h"
#include "gui/canvas/Workbench.h"
#include "gui/canvas/commands/Commands.h"
#include "gui/canvas/commands/Put.h"
#include "gui/canvas/commands/Zoom.h"
#include "gui/canvas/gestures/Keys.h"
#include "gui/canvas/gestures/Mouse.h"
#include "gui/canvas/painting/ViewPainter.h"
#include "gui/canvas/typing/Typing.h"

#include <QKeyEvent>
#include <QPainter>

namespace cordage {

struct CanvasView::Parts {
    Parts(CanvasView& view, std::shared_ptr<CanvasModel> model)
        : bench(view, std::move(model), [this] { repairing.start(); }), painter(bench), scrollBars(bench) {
        repairing.setSingleShot(true);
        repairing.callOnTimeout([this] { repair(); });
    }

    /// Has Qt paint what the scene says has changed.
    void repair() {
        CanvasView& view = bench.view();
        if (!view.isVisible())
            return;
        const auto damage = bench.scene().takeDamage();
        if (!damage)
            view.update();
        for (const QRectF& area : damage.value_or(std::vector<QRectF>()))
            view.update(bench.viewport().toWidget(area).toAlignedRect());
        frameOnce();
        scrollBars.follow();
    }

    /// Starts at the canvas's zero, unless boxes lie before that or far beyond it.
    void frameOnce() {
        const QRectF content = isFramed ? QRectF() : bench.scene().extent();
        isFramed = isFramed || bench.isEditing() || !content.isEmpty();
        const auto start = [](double edge, int size) {
            return edge < 0 || edge > size * 0.75 ? std::round(4 - edge) : 0;
        };
        if (!content.isEmpty() && bench.viewport().offset.isNull() && bench.viewport().zoom == 1)
            bench.setViewport(
                {1, {start(content.left(), bench.view().width()), start(content.top(), bench.view().height())}});
    }

    QTimer repairing;
    canvas::Workbench bench;
    canvas::ViewPainter painter;
    canvas::ScrollBars scrollBars;
    bool isFramed = false;
};

const std::vector<CanvasView::Command>& CanvasView::commands() {
    static const std::vector<Command> all = [] {
        std::vector<Command> result;
        std::ranges::transform(canvas::commandTable(), std::back_inserter(result), &canvas::CommandEntry::command);
        return result;
    }();
    return all;
}

CanvasView::CanvasView(std::shared_ptr<CanvasModel> source, QWidget* parent) : QWidget(parent) {
    parts_ = std::make_unique<Parts>(*this, std::move(source));
    canvas::installAccessibility();
    setAccessibleName("Patch");
    setFocusPolicy(Qt::StrongFocus);
    setMouseTracking(true);
    setAttribute(Qt::WA_OpaquePaintEvent);
    connect(this, &CanvasView::scrolled, &parts_->scrollBars, &canvas::ScrollBars::follow);
    connect(&model(), &CanvasModel::breakpointsChanged, this, [this] { update(); });
    connect(&model(), &CanvasModel::costsChanged, this, [this] {
        if (workbench().options().showCosts)
            update();
    });
}

CanvasView::~CanvasView() {
    // From here on no event may reach the parts.
    const std::unique_ptr<Parts> parts = std::move(parts_);
}

CanvasModel& CanvasView::model() const {
    return workbench().model();
}

canvas::Workbench& CanvasView::workbench() const {
    return parts_->bench;
}

bool CanvasView::canRun(const QString& commandId) const {
    const canvas::CommandEntry* entry = canvas::findCommand(commandId);
    return entry != nullptr && entry->isEnabled(workbench());
}

void CanvasView::run(const QString& commandId) {
    if (!commandId.startsWith("view.zoom")) {
        finishTyping();
        workbench().catchUp();
    }
    if (canRun(commandId))
        canvas::findCommand(commandId)->run(workbench());
}

CanvasMode CanvasView::mode() const {
    return workbench().mode();
}

void CanvasView::setMode(CanvasMode mode) {
    workbench().setMode(mode);
}

void CanvasView::setTheme(const Theme& theme) {
    workbench().setTheme(theme);
    workbench().typing().follow();
    update();
}

void CanvasView::setOptions(const CanvasOptions& options) {
    workbench().setOptions(options);
    update();
}

double CanvasView::zoom() const {
    return workbench().viewport().zoom;
}

void CanvasView::setZoom(double zoom) {
    canvas::zoomKeepingSight(workbench(), zoom);
}

std::vector<BoxId> CanvasView::selectedBoxes() const {
    std::vector<BoxId> ids;
    for (const Box* box : workbench().situationOf(model().patch()).selectedBoxes())
        ids.push_back(box->id);
    return ids;
}

void CanvasView::select(const std::vector<BoxId>& boxes) {
    canvas::Selection selection;
    for (const BoxId& id : boxes)
        if (workbench().scene().find(id) != nullptr)
            selection.boxes.insert(id);
    workbench().select(std::move(selection));
}

void CanvasView::reveal(const BoxId& box) {
    if (mode() == CanvasMode::Present)
        setMode(CanvasMode::Run);
    select({box});
    if (const canvas::Item* item = workbench().soleItem())
        workbench().scrollTo(item->bounds);
}

void CanvasView::place(Box box, std::optional<QPoint> position) {
    finishTyping();
    canvas::putAt(workbench(), std::move(box),
                  position ? workbench().viewport().toCanvas(QPointF(*position)) : canvas::freeSpot(workbench()));
}

void CanvasView::finishTyping() {
    workbench().typing().finish();
    workbench().mouse().cancel();
}

bool CanvasView::event(QEvent* event) {
    if (!parts_)
        return QWidget::event(event);
    canvas::Workbench& bench = workbench();
    switch (event->type()) {
    case QEvent::MouseButtonPress: bench.mouse().press(*static_cast<QMouseEvent*>(event)); return true;
    case QEvent::MouseButtonDblClick: bench.mouse().doubleClick(*static_cast<QMouseEvent*>(event)); return true;
    case QEvent::MouseMove: bench.mouse().move(*static_cast<QMouseEvent*>(event)); return true;
    case QEvent::MouseButtonRelease: bench.mouse().release(*static_cast<QMouseEvent*>(event)); return true;
    case QEvent::Wheel: bench.mouse().wheel(*static_cast<QWheelEvent*>(event)); return true;
    case QEvent::Leave: bench.mouse().leave(); break;
    case QEvent::Hide: bench.mouse().hide(); break;
    case QEvent::FocusOut: bench.mouse().setPanning(false); break;
    case QEvent::NativeGesture:
        if (const auto* pinch = static_cast<QNativeGestureEvent*>(event); pinch->gestureType() == Qt::ZoomNativeGesture)
            bench.setViewport(bench.viewport().zoomedTo(zoom() * (1 + pinch->value()), pinch->position()));
        return true;
    case QEvent::ContextMenu: {
        const auto* request = static_cast<QContextMenuEvent*>(event);
        canvas::showContextMenu(bench, request->pos(), request->reason() == QContextMenuEvent::Mouse);
        return true;
    }
    case QEvent::ShortcutOverride:
        // Delete and Backspace belong to a running patch's [key], and to a number being typed, as much as to a menu.
        if (const int key = static_cast<QKeyEvent*>(event)->key(); key == Qt::Key_Delete || key == Qt::Key_Backspace)
            event->accept();
        break;
    case QEvent::KeyPress:
        if (canvas::pressKey(bench, *static_cast<QKeyEvent*>(event)))
            return true;
        break;
    case QEvent::KeyRelease: canvas::releaseKey(bench, *static_cast<QKeyEvent*>(event)); break;
    case QEvent::Resize:
        if (mode() == CanvasMode::Present)
            bench.zoomToFit();
        parts_->repairing.start();
        break;
    case QEvent::Show: parts_->repairing.start(); break;
    default: break;
    }
    return QWidget::event(event);
}

void CanvasView::paintEvent(QPaintEvent* event) {
    QPainter painter(this);
    parts_->painter.paint(painter, event->rect());
}

} // namespace cordage
