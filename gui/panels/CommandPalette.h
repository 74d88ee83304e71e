#pragma once

#include <QFrame>
#include <QPointer>

class QLineEdit;
class QMenu;
class QMenuBar;

namespace cordage {

class ResultList;

/// Finds any entry of the menus by a few letters, and runs it. It floats over the top of its parent.
class CommandPalette : public QFrame {
public:
    CommandPalette(QMenuBar& menus, QWidget* parent);

    void open();

protected:
    void keyPressEvent(QKeyEvent* event) override;

private:
    struct Entry {
        QPointer<QAction> action;
        QString title;
        QString menu;
    };

    void gather(QMenu& menu, const QString& topTitle, const QString& prefix);
    void filter();
    void dismiss();

    QMenuBar& menus_;
    QLineEdit* field_;
    ResultList* list_;
    std::vector<Entry> entries_;
    QPointer<QWidget> focusBefore_;
};

} // namespace cordage
