#pragma once

#include <QObject>

namespace cordage {

class EditorArea;
class Files;

/// Takes files that are dropped on the window. A patch opens, and a sound becomes a player in the current canvas.
class FileDrop : public QObject {
public:
    FileDrop(EditorArea& area, Files& files, QWidget& window);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void placeSound(const QString& file, QPoint position);

    EditorArea& area_;
    Files& files_;
    QWidget& window_;
};

} // namespace cordage
