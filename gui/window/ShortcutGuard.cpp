#include "gui/window/ShortcutGuard.h"

#include <QApplication>
#include <QKeyEvent>
#include <QLineEdit>

namespace cordage {
namespace {

bool hasHistory(const QObject& field) {
    // A spin box has its text in a child.
    const auto* line = qobject_cast<const QLineEdit*>(&field);
    line = line != nullptr ? line : field.findChild<QLineEdit*>({}, Qt::FindDirectChildrenOnly);
    return line == nullptr || line->isUndoAvailable() || line->isRedoAvailable();
}

bool isOfUseTo(const QObject& field, const QKeyEvent& key) {
    if (!key.modifiers().testFlag(Qt::ControlModifier) || key.key() < Qt::Key_A || key.key() > Qt::Key_Z)
        return true;
    if (key.matches(QKeySequence::Undo) || key.matches(QKeySequence::Redo))
        return hasHistory(field);
    return std::ranges::any_of(
        std::array{QKeySequence::Cut, QKeySequence::Copy, QKeySequence::Paste, QKeySequence::SelectAll},
        [&](QKeySequence::StandardKey standard) { return key.matches(standard); });
}

} // namespace

ShortcutGuard::ShortcutGuard(QWidget& window) {
    connect(qApp, &QApplication::focusChanged, this, [this, &window](QWidget*, QWidget* focus) {
        if (focus != nullptr && window.isAncestorOf(focus))
            focus->installEventFilter(this);
    });
}

bool ShortcutGuard::eventFilter(QObject* watched, QEvent* event) {
    return event->type() == QEvent::ShortcutOverride && !isOfUseTo(*watched, *static_cast<QKeyEvent*>(event));
}

} // namespace cordage
