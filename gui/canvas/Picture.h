#pragma once

#include <QSizeF>

#include <functional>
#include <memory>

class QObject;
class QPainter;

namespace cordage {

class CanvasModel;
class Workspace;
struct Theme;

namespace canvas {
class Scene;
}

/// All of a canvas as it looks in run mode, for any paint device.
class Picture {
public:
    /// Waits until the engine has reported everything that shows, nested graphs included.
    explicit Picture(std::shared_ptr<CanvasModel> model);
    /// The same without waiting: `then` gets it once it is complete, or as it stands if the engine is stuck.
    static void prepare(std::shared_ptr<CanvasModel> model, QObject* context, std::function<void(const Picture&)> then);
    ~Picture();

    /// With a margin, in the canvas's own pixels.
    QSizeF size() const;
    /// From the painter's origin. Scale the painter for a larger picture.
    void paint(QPainter& painter, const Theme& theme) const;

private:
    Picture();
    void begin(std::shared_ptr<CanvasModel> model);
    /// Laying out one level of graphs asks the engine about the next. False if there was nothing new to lay out.
    bool layOutNextLevel();
    static void complete(const std::shared_ptr<Picture>& picture, Workspace& workspace, QObject* context,
                         const std::function<void(const Picture&)>& then);

    std::shared_ptr<bool> hasNews_ = std::make_shared<bool>(true);
    int levels_ = 0;
    std::unique_ptr<canvas::Scene> scene_;
};

} // namespace cordage
