#pragma once

#include <QString>
#include <functional>

class QAction;
class QMainWindow;
class QMenu;

namespace cordage {

/// The menu bar, for the parts of the window to add their commands to.
class Menus {
public:
    explicit Menus(QMainWindow& window);

    /// By its title, such as `Edit`.
    QMenu& operator[](const QString& title) const;

    /// `keys` are in QKeySequence's portable text, and alternatives are separated by `; `. They work while the menu
    /// bar is hidden too.
    QAction* add(const QString& menu, const QString& title, const QString& keys, std::function<void()> run);
    QAction* addSwitch(const QString& menu, const QString& title, const QString& keys, bool isOn,
                       std::function<void(bool)> set);
    void addSeparator(const QString& menu);

private:
    QMainWindow& window_;
};

} // namespace cordage
