#pragma once

#include "core/protocol/Reports.h"

#include <QObject>

namespace cordage {

class CanvasView;
class EditorArea;
class Files;

/// Takes what is dropped on the window. A patch opens, a sound becomes a player, and a name from the library a box.
class FileDrop : public QObject {
public:
    FileDrop(EditorArea& area, Files& files, QWidget& window);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void take(const QString& file, QPoint position);
    void placeSound(CanvasView& view, const QString& file, const report::Sound& sound, QPoint position);

    EditorArea& area_;
    Files& files_;
    QWidget& window_;
};

} // namespace cordage
