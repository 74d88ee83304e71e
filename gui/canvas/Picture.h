#pragma once

#include <QSizeF>

#include <memory>

class QPainter;

namespace cordage {

class CanvasModel;
struct Theme;

namespace canvas {
class Scene;
}

/// All of a canvas as it looks in run mode, for any paint device.
class Picture {
public:
    /// Waits until the engine has reported everything that shows, nested graphs included.
    explicit Picture(std::shared_ptr<CanvasModel> model);
    ~Picture();

    /// With a margin, in the canvas's own pixels.
    QSizeF size() const;
    /// From the painter's origin. Scale the painter for a larger picture.
    void paint(QPainter& painter, const Theme& theme) const;

private:
    std::unique_ptr<canvas::Scene> scene_;
};

} // namespace cordage
