#pragma once

#include <QWidget>
#include <functional>

class QPushButton;

namespace cordage {

class EditorArea;
class HelpView;
struct BoxHelp;
struct ObjectInfo;

/// The reference for the selected box, and the way to its help patch.
class HelpPanel : public QWidget {
public:
    HelpPanel(EditorArea& area, std::function<void(BoxHelp)> open);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void followSelection();

    EditorArea& area_;
    HelpView* page_;
    QPushButton* exampleButton_;
    std::shared_ptr<const ObjectInfo> declaration_;
    /// Its file, if the box is one.
    QString abstraction_;
    /// The text of the box that the page is about.
    QString subject_;
};

} // namespace cordage
