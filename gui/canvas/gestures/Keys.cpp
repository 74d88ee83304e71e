#include "gui/canvas/gestures/Keys.h"

#include "core/message/Text.h"
#include "gui/canvas/Workbench.h"
#include "gui/canvas/commands/Commands.h"
#include "gui/canvas/commands/Walk.h"
#include "gui/canvas/gestures/Mouse.h"
#include "gui/canvas/typing/Typing.h"
#include "gui/model/Workspace.h"

#include <QKeyEvent>

namespace cordage::canvas {

namespace {

bool isPrintable(const QKeyEvent& event) {
    return !event.text().isEmpty() && event.text().front().isPrint() &&
           !event.modifiers().testFlag(Qt::ControlModifier);
}

/// The number for [key] and the name for [keyname].
std::pair<unsigned, QString> keyForPatch(const QKeyEvent& event) {
    static const std::map<int, std::pair<unsigned, QString>> named{
        {Qt::Key_Backspace, {8, "BackSpace"}}, {Qt::Key_Tab, {9, "Tab"}},        {Qt::Key_Return, {10, "Return"}},
        {Qt::Key_Enter, {10, "Return"}},       {Qt::Key_Escape, {27, "Escape"}}, {Qt::Key_Space, {32, "Space"}},
        {Qt::Key_Delete, {127, "Delete"}},     {Qt::Key_Shift, {0, "Shift_L"}},  {Qt::Key_Control, {0, "Control_L"}},
        {Qt::Key_Alt, {0, "Alt_L"}},           {Qt::Key_Meta, {0, "Meta_L"}},    {Qt::Key_CapsLock, {0, "Caps_Lock"}},
        {Qt::Key_PageUp, {0, "Prior"}},        {Qt::Key_PageDown, {0, "Next"}},  {Qt::Key_Insert, {0, "Insert"}}};
    if (const auto known = named.find(event.key()); known != named.end())
        return known->second;
    if (isPrintable(event))
        return {event.text().toUcs4().front(), event.text()};
    return {0, QKeySequence(event.key()).toString()};
}

void tellPatch(Workbench& bench, const QKeyEvent& event, bool isDown) {
    const auto [number, name] = keyForPatch(event);
    if (name.isEmpty())
        return;
    bench.model().workspace().sendText(QString("%1 %2; #keyname list %3 %4")
                                           .arg(isDown ? "#key" : "#keyup", QString::number(number), isDown ? "1" : "0",
                                                toQString(formatAtom(Symbol(name.toStdString())))));
}

QPointF arrowOf(int key) {
    return {key == Qt::Key_Right  ? 1.0
            : key == Qt::Key_Left ? -1.0
                                  : 0.0,
            key == Qt::Key_Down ? 1.0
            : key == Qt::Key_Up ? -1.0
                                : 0.0};
}

int tabOf(int key) {
    return key == Qt::Key_Tab ? 1 : key == Qt::Key_Backtab ? -1 : 0;
}

bool editWithKey(Workbench& bench, const QKeyEvent& event) {
    const bool hasShift = event.modifiers().testFlag(Qt::ShiftModifier);
    const Item* item = bench.soleItem();
    if (const QPointF arrow = arrowOf(event.key()); !arrow.isNull()) {
        if (bench.selection().boxes.empty())
            bench.setViewport(bench.viewport().movedBy(arrow * -40));
        else
            bench.moveSelection(arrow * (hasShift ? 10 : 1), event.isAutoRepeat() ? Merge::WithPrevious : Merge::No);
    } else if (const int tab = tabOf(event.key()); tab != 0) {
        selectNext(bench, hasShift ? -1 : tab);
    } else if (event.key() == Qt::Key_Escape && !bench.selection().empty()) {
        bench.select({});
    } else if (event.key() == Qt::Key_Return || event.key() == Qt::Key_Enter) {
        bench.view().run("edit.text");
    } else if (item != nullptr && item->hasText() && isPrintable(event) && event.key() != Qt::Key_Space) {
        bench.typing().begin(item->box.id, Typing::Start::Afresh);
        bench.typing().forward(event);
    } else {
        return false;
    }
    return true;
}

} // namespace

bool pressKey(Workbench& bench, const QKeyEvent& event) {
    Mouse& mouse = bench.mouse();
    if (mouse.gesture() != nullptr && mouse.gesture()->isFloating())
        mouse.cancel();
    if (Gesture* gesture = mouse.gesture(); gesture != nullptr && !bench.typing().isActive()) {
        if (event.key() == Qt::Key_Escape)
            mouse.cancel();
        else if (tabOf(event.key()) != 0)
            gesture->tab(tabOf(event.key()));
        else
            tellPatch(bench, event, true);
        bench.view().update();
        return true;
    }
    if (bench.typing().isActive())
        return runCommandFor(bench, event);
    if (bench.typing().takeValueKey(event, isPrintable(event)))
        return true;

    const bool isPlain = !event.modifiers().testAnyFlags(Qt::ControlModifier | Qt::AltModifier | Qt::MetaModifier);
    if (isPlain || event.key() == Qt::Key_Control || event.key() == Qt::Key_Alt)
        tellPatch(bench, event, true);
    if (event.key() == Qt::Key_Space && bench.isEditing())
        mouse.setPanning(true);
    return runCommandFor(bench, event) || (isPlain && bench.isEditing() && editWithKey(bench, event));
}

void releaseKey(Workbench& bench, const QKeyEvent& event) {
    if (event.isAutoRepeat())
        return;
    if (event.key() == Qt::Key_Space)
        bench.mouse().setPanning(false);
    if (!bench.typing().isActive())
        tellPatch(bench, event, false);
}

} // namespace cordage::canvas
