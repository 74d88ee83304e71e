#pragma once

#include <QObject>

namespace cordage {

/// Keeps the window's shortcuts working in its text fields.
///
/// Under X11 and Wayland, Qt's fields claim keys from Emacs, such as Ctrl+E, Ctrl+D and Ctrl+K. Of the letters with
/// Ctrl, they are left those of the clipboard and Select All, and Undo and Redo once they have been typed in. A key
/// that is no shortcut still reaches them.
class ShortcutGuard : public QObject {
public:
    explicit ShortcutGuard(QWidget& window);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;
};

} // namespace cordage
