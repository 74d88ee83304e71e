#include "gui/canvas/Picture.h"

#include "gui/canvas/geometry/Scene.h"
#include "gui/canvas/painting/ScenePainter.h"
#include "gui/model/CanvasModel.h"
#include "gui/model/Workspace.h"

#include <QPaintEngine>
#include <QPainter>

namespace cordage {

namespace {

QRectF pictureArea(canvas::Scene& scene) {
    constexpr double margin = 14;
    return scene.extent().adjusted(-margin, -margin, margin, margin).toAlignedRect();
}

} // namespace

Picture::Picture(std::shared_ptr<CanvasModel> model) {
    constexpr int deepestGraph = 12;
    Workspace& workspace = model->workspace();
    auto hasNews = std::make_shared<bool>(true);
    scene_ =
        std::make_unique<canvas::Scene>(std::move(model), canvas::Scene::Role::Whole, [hasNews] { *hasNews = true; });
    // Laying out one level of graphs asks the engine about the next.
    for (int depth = 0; depth < deepestGraph && std::exchange(*hasNews, false); ++depth) {
        scene_->extent();
        workspace.settle();
    }
}

Picture::~Picture() = default;

QSizeF Picture::size() const {
    return pictureArea(*scene_).size();
}

void Picture::paint(QPainter& painter, const Theme& theme) const {
    const QRectF area = pictureArea(*scene_);
    painter.fillRect(QRectF(QPointF(), area.size()), theme.canvas);
    canvas::Stamps stamps;
    const bool isRaster = painter.paintEngine()->type() == QPaintEngine::Raster;
    canvas::Ink ink(painter, theme, 1, -area.topLeft(), isRaster ? &stamps : nullptr);
    canvas::paintScene(ink, *scene_, area, {});
}

} // namespace cordage
