#pragma once

#include <QWidget>
#include <functional>

class QTabBar;

namespace cordage {

class EditorArea;
class LibraryItemList;

/// The examples, to hear and to open, and the abstractions, to drag into a patch.
class LibraryPanel : public QWidget {
public:
    LibraryPanel(EditorArea& area, std::function<void(const QString& file)> openExample);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void fill();

    EditorArea& area_;
    QTabBar* kinds_;
    LibraryItemList* list_;
};

} // namespace cordage
