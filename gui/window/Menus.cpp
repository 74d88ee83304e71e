#include "gui/window/Menus.h"

#include <QMainWindow>
#include <QMenu>
#include <QMenuBar>

namespace cordage {

Menus::Menus(QMainWindow& window) : window_(window) {
    for (const char* title : {"&File", "&Edit", "&Put", "&Arrange", "&View", "&Sound", "E&xamples", "&Window", "&Help"})
        window_.menuBar()->addMenu(title)->setObjectName(QString(title).remove('&'));
}

QMenu& Menus::operator[](const QString& title) const {
    return *window_.menuBar()->findChild<QMenu*>(title);
}

QAction* Menus::add(const QString& menu, const QString& title, const QString& keys, std::function<void()> run) {
    auto* action = new QAction(title, &window_);
    action->setObjectName(title);
    action->setShortcuts(QKeySequence::listFromString(keys));
    if (run)
        QObject::connect(action, &QAction::triggered, &window_, std::move(run));
    (*this)[menu].addAction(action);
    window_.addAction(action);
    return action;
}

QAction* Menus::addSwitch(const QString& menu, const QString& title, const QString& keys, bool isOn,
                          std::function<void(bool)> set) {
    QAction* action = add(menu, title, keys, {});
    action->setCheckable(true);
    action->setChecked(isOn);
    QObject::connect(action, &QAction::triggered, &window_, std::move(set));
    return action;
}

void Menus::addSeparator(const QString& menu) {
    (*this)[menu].addSeparator();
}

} // namespace cordage
