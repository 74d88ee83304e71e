#include "gui/canvas/Workbench.h"
#include "gui/canvas/commands/Commands.h"
#include "gui/canvas/typing/Typing.h"

#include <QMenu>

namespace cordage::canvas {

namespace {

void selectUnder(Workbench& bench, QPoint point) {
    const Hit hit = hitTest(bench.scene(), bench.viewport().toCanvas(QPointF(point)), bench.hitRules());
    if (hit.kind == Hit::Kind::Nothing)
        bench.select({});
    else if (hit.kind == Hit::Kind::Cord)
        bench.select({.cords = {hit.cord}});
    else if (!bench.selection().boxes.contains(hit.box))
        bench.select({.boxes = {hit.box}});
}

} // namespace

void showContextMenu(Workbench& bench, QPoint point, bool isFromMouse) {
    bench.typing().finish();
    if (isFromMouse)
        selectUnder(bench, point);
    CanvasView* view = &bench.view();
    auto* menu = new QMenu(view);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    const auto offer = [&](QMenu* into, std::initializer_list<QString> ids) {
        for (const QString& id : ids) {
            const CanvasView::Command& command = findCommand(id)->command;
            const QString keys = QKeySequence::listFromString(command.keys).value(0).toString(QKeySequence::NativeText);
            if (view->canRun(id))
                into->addAction(command.title + u'\t' + keys, view, [view, id] { view->run(id); });
        }
    };

    offer(menu, {"view.open", "view.probe", "view.breakpoint"});
    const Item* item = bench.soleItem();
    const BoxId box = item != nullptr ? item->box.id : BoxId();
    if (item != nullptr || bench.selection().empty())
        menu->addAction("Properties", view, [view, box] { Q_EMIT view->propertiesRequested(box); });
    if (item != nullptr)
        menu->addAction("Help", view, [view, box] { Q_EMIT view->helpRequested(box); });
    const QPointF at =
        isFromMouse || item == nullptr ? bench.viewport().toCanvas(QPointF(point)) : item->bounds.center();
    if (const auto widget = item != nullptr ? bench.scene().widgetAt(at) : std::nullopt)
        menu->addAction("Learn MIDI", view, [view, widget] { Q_EMIT view->learnRequested(*widget); });
    menu->addSeparator();
    offer(menu, {"edit.cut", "edit.copy", "edit.paste", "edit.duplicate", "edit.delete"});
    menu->addSeparator();
    offer(menu, {"edit.triggerize", "arrange.subpatch", "arrange.abstraction", "arrange.unpack", "arrange.present"});
    if (bench.selection().empty() && view->canRun("put.object")) {
        QMenu* putMenu = menu->addMenu("Put");
        for (const CommandEntry& entry : commandTable())
            if (entry.command.menu == "Put")
                offer(putMenu, {entry.command.id});
    }
    menu->popup(view->mapToGlobal(point));
}

} // namespace cordage::canvas
