#pragma once

#include <QWidget>
#include <array>

class QLabel;
class QTimer;
class QToolButton;

namespace cordage {

class Devices;
class EditorArea;

/// The strip along the bottom: the mode and the zoom, a passing remark, and all that concerns the sound.
class StatusBar : public QWidget {
public:
    struct Actions {
        std::array<QAction*, 3> modes;
        QAction* record;
        QAction* settings;
        QAction* commands;
    };

    StatusBar(EditorArea& area, Devices& devices, const Actions& actions);

    /// Shows a sentence for some seconds.
    void remark(const QString& text);

private:
    void showZoom();
    void showStatus();

    EditorArea& area_;
    QAction* record_;
    QToolButton* zoom_;
    QLabel* remark_;
    QTimer* remarkTimer_;
    QToolButton* device_;
    QLabel* load_;
    QToolButton* recordButton_;
    bool hasHadDevice_ = false;
};

} // namespace cordage
