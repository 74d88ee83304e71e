#pragma once

#include <QWidget>
#include <functional>

class QPushButton;

namespace cordage {

class EditorArea;
class HelpView;

/// The reference for the selected box, and the way to its help patch if it has one.
class HelpPanel : public QWidget {
public:
    HelpPanel(EditorArea& area, std::function<void(const QString& file)> openExample);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void followSelection();

    EditorArea& area_;
    HelpView* page_;
    QPushButton* exampleButton_;
    QString exampleFile_;
    /// The text of the box that the page is about.
    QString subject_;
};

} // namespace cordage
