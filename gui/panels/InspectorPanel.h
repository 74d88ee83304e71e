#pragma once

#include <QScrollArea>

class QTimer;

namespace cordage {

class EditorArea;

/// The properties of the selected boxes, or of the canvas while nothing is selected.
class InspectorPanel : public QScrollArea {
public:
    explicit InspectorPanel(EditorArea& area);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void rebuild();

    EditorArea& area_;
    /// The selection changes with every move of a rubber band.
    QTimer* soon_;
};

} // namespace cordage
