#pragma once

#include <QWidget>

class QBoxLayout;
class QLabel;
class QStackedWidget;

namespace cordage {

/// Shows one panel at a time, under its title and the buttons for its QWidget::actions.
class Sidebar : public QWidget {
public:
    Sidebar();

    /// The strip of buttons that choose a panel. It stays in sight while the sidebar is folded away.
    QWidget* rail() const { return rail_; }
    /// `action` brings the panel up and gives it the keyboard. Its button also folds it away again.
    void add(QWidget* panel, QAction* action);
    void bringUp(QWidget& panel);
    void setFolded(bool folded);
    /// Adds to the number on a panel's button, unless the panel is in sight. Bringing it up clears the number.
    void addToBadge(const QWidget& panel, int count);

private:
    struct Entry {
        QWidget* panel;
        QWidget* page;
        QAction* action;
        QLabel* badge;
        int count = 0;
    };
    bool isShowing(const Entry& entry) const;
    void updateButtons();

    QStackedWidget* stack_;
    QWidget* rail_;
    QBoxLayout* railColumn_;
    std::vector<Entry> entries_;
};

} // namespace cordage
