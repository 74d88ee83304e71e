#include "gui/canvas/Picture.h"

#include "gui/canvas/geometry/Scene.h"
#include "gui/canvas/painting/ScenePainter.h"
#include "gui/model/CanvasModel.h"
#include "gui/model/ServerLink.h"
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

Picture::Picture() = default;

Picture::Picture(std::shared_ptr<CanvasModel> model) {
    Workspace& workspace = model->workspace();
    for (begin(std::move(model)); layOutNextLevel();)
        workspace.settle();
}

void Picture::prepare(std::shared_ptr<CanvasModel> model, QObject* context, std::function<void(const Picture&)> then) {
    Workspace& workspace = model->workspace();
    const std::shared_ptr<Picture> picture(new Picture);
    picture->begin(std::move(model));
    complete(picture, workspace, context, then);
}

void Picture::begin(std::shared_ptr<CanvasModel> model) {
    scene_ = std::make_unique<canvas::Scene>(std::move(model), canvas::Scene::Role::Whole,
                                             [hasNews = hasNews_] { *hasNews = true; });
}

bool Picture::layOutNextLevel() {
    constexpr int deepestGraph = 12;
    if (levels_++ == deepestGraph || !std::exchange(*hasNews_, false))
        return false;
    scene_->extent();
    return true;
}

void Picture::complete(const std::shared_ptr<Picture>& picture, Workspace& workspace, QObject* context,
                       const std::function<void(const Picture&)>& then) {
    if (!picture->layOutNextLevel() || workspace.isStuck())
        return then(*picture);
    workspace.link().whenSettled(context,
                                 [picture, &workspace, context, then] { complete(picture, workspace, context, then); });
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
