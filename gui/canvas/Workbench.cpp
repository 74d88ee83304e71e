#include "gui/canvas/Workbench.h"

#include "gui/canvas/Accessibility.h"
#include "gui/canvas/gestures/Mouse.h"
#include "gui/canvas/painting/Probes.h"
#include "gui/canvas/patching/Arrange.h"
#include "gui/canvas/patching/Boxes.h"
#include "gui/canvas/patching/Subpatches.h"
#include "gui/canvas/typing/Typing.h"
#include "gui/model/Workspace.h"

namespace cordage::canvas {

namespace {

template <class... Kinds> bool hasStep(const std::vector<edit::Step>& steps) {
    return std::ranges::any_of(steps,
                               [](const edit::Step& step) { return (std::holds_alternative<Kinds>(step) || ...); });
}

patching::Shape shapeOf(const Item* item) {
    if (item == nullptr)
        return {};
    patching::Shape shape{{item->bounds.left(), item->bounds.top()}, item->bounds.width(), item->bounds.height()};
    shape.isBroken = item->isBroken();
    for (const auto& [side, ports] : {std::pair(Side::In, &shape.inlets), std::pair(Side::Out, &shape.outlets)}) {
        for (int index = 0; index < std::max(item->portCount(side), shape.isBroken ? 1 : 0); ++index) {
            const PortInfo* port = item->portInfo(side, index);
            if (port != nullptr || shape.isBroken)
                ports->push_back(port != nullptr && port->isSignal);
        }
    }
    return shape;
}

} // namespace

Workbench::Workbench(CanvasView& view, std::shared_ptr<CanvasModel> source, std::function<void()> wake)
    : view_(view), scene_(std::move(source), Scene::Role::Whole, std::move(wake)),
      mode_(model().document() != nullptr && model().patch().boxes.empty() ? CanvasMode::Edit : CanvasMode::Run),
      probes_(std::make_unique<Probes>(*this)), typing_(std::make_unique<Typing>(*this)),
      mouse_(std::make_unique<Mouse>(*this)) {
    QObject::connect(&model(), &CanvasModel::reset, &listener_, [this] { forgetMissing(); });
    QObject::connect(&model(), &CanvasModel::changed, &listener_, [this](const std::vector<edit::Step>& steps) {
        awaitsEngine_ = awaitsEngine_ || hasStep<edit::InsertBox, edit::ReplaceBox>(steps);
        if (hasStep<edit::RemoveBox, edit::RemoveCord>(steps))
            forgetMissing();
    });
}

Workbench::~Workbench() = default;

void Workbench::setMode(CanvasMode mode) {
    if (mode == mode_)
        return;
    typing_->finish();
    mouse_->cancel();
    select({});
    const bool wasPresenting = std::exchange(mode_, mode) == CanvasMode::Present;
    if (mode == CanvasMode::Present) {
        beforePresenting_ = viewport_;
        scene_.setRole(Scene::Role::Presentation);
        zoomToFit();
    } else if (wasPresenting) {
        scene_.setRole(Scene::Role::Whole);
        setViewport(beforePresenting_);
    }
    view_.update();
    Q_EMIT view_.modeChanged(mode);
}

void Workbench::setViewport(Viewport viewport) {
    constexpr double kept = 40;
    const QRectF content = viewport.toWidget(scene_.extent() | QRectF(0, 0, 100, 100));
    const auto correction = [](double start, double end, double size) {
        return end < kept ? kept - end : start > size - kept ? size - kept - start : 0;
    };
    viewport.offset += {correction(content.left(), content.right(), view_.width()),
                        correction(content.top(), content.bottom(), view_.height())};
    const bool isZoomed = std::exchange(viewport_, viewport).zoom != viewport.zoom;
    typing_->follow();
    view_.update();
    Q_EMIT view_.scrolled();
    if (isZoomed)
        Q_EMIT view_.zoomChanged(viewport.zoom);
}

QRectF Workbench::visibleArea() const {
    return viewport_.toCanvas(QRectF(view_.rect()));
}

void Workbench::scrollTo(const QRectF& area) {
    constexpr double margin = 24;
    const QRectF shown = viewport_.toWidget(area);
    const auto distance = [](double start, double end, double size) {
        return start < 0 ? margin - start : end > size ? std::max(size - margin - end, -start) : 0;
    };
    setViewport(viewport_.movedBy(
        {distance(shown.left(), shown.right(), view_.width()), distance(shown.top(), shown.bottom(), view_.height())}));
}

void Workbench::zoomToFit() {
    const double largest = mode_ == CanvasMode::Present ? 3 : 1.5;
    const Viewport fit = Viewport::fitting(scene_.extent(), view_.rect().adjusted(20, 20, -20, -20), largest);
    if (!scene_.extent().isEmpty() && fit.zoom > 0)
        setViewport(fit.zoomedTo(fit.zoom, view_.rect().center()));
}

void Workbench::select(Selection selection) {
    if (selection == selection_)
        return;
    std::vector<BoxId> toggled;
    std::ranges::set_symmetric_difference(selection.boxes, selection_.boxes, std::back_inserter(toggled));
    selection_ = std::move(selection);
    for (const BoxId& id : toggled)
        if (Item* item = scene_.find(id))
            item->face->selected(selection_.boxes.contains(id));
    view_.update();
    announceSelection(view_);
    Q_EMIT view_.selectionChanged();
}

Item* Workbench::soleItem() {
    return selection_.boxes.size() == 1 && selection_.cords.empty() ? scene_.find(*selection_.boxes.begin()) : nullptr;
}

void Workbench::forgetMissing() {
    if (selection_.empty())
        return;
    Selection kept;
    for (const Box& box : model().patch().boxes)
        if (selection_.boxes.contains(box.id))
            kept.boxes.insert(box.id);
    for (const Cord& cord : model().patch().cords)
        if (!selection_.cords.empty() && selection_.cords.contains(Ends::of(cord)))
            kept.cords.insert(Ends::of(cord));
    select(std::move(kept));
}

void Workbench::catchUp() {
    constexpr int patience = 300;
    if (std::exchange(awaitsEngine_, false))
        model().workspace().settle(patience);
}

patching::Situation Workbench::situation() {
    catchUp();
    return situationOf(model().patch());
}

patching::Situation Workbench::situationOf(const Patch& patch) {
    return {patch, selection_, [this](const BoxId& box) { return shapeOf(scene_.find(box)); }};
}

bool Workbench::perform(patching::Change change, const QString& label, Merge merge) {
    if (!change.refusal.empty())
        Q_EMIT view_.notice(toQString(change.refusal));
    Document* document = model().document();
    if (change.steps.empty() || document == nullptr)
        return false;

    CanvasPath outside = model().path();
    std::shared_ptr<const Patch> before;
    if (!outside.empty()) {
        outside.pop_back();
        const Patch* parent = document->patch().canvas(outside);
        const Box* box = parent != nullptr ? parent->find(model().path().back()) : nullptr;
        before = box != nullptr ? box->patch : nullptr;
    }
    if (!document->edit({model().path(), std::move(change.steps), std::move(change.moves), change.inherits}, label,
                        merge))
        return false;
    if (const Patch* parent = before ? document->patch().canvas(outside) : nullptr)
        document->edit({outside, patching::followPorts(*parent, model().path().back(), *before, model().patch())},
                       label, Merge::WithPrevious);

    if (change.selection)
        select(std::move(*change.selection));
    if (change.typeInto)
        typing_->begin(*change.typeInto, Typing::Start::Continuing);
    return true;
}

void Workbench::moveSelection(QPointF distance, Merge merge) {
    if (distance.isNull())
        return;
    patching::Change change;
    if (mode_ == CanvasMode::Present) {
        // Every widget shows until one is given a place, so all of them get theirs now.
        for (const Item* item : scene_.items()) {
            const QPointF at = item->origin + (selection_.boxes.contains(item->box.id) ? distance : QPointF());
            if (item->isShown)
                change.steps.emplace_back(edit::SetBoxProperty{item->box.id, std::string(patching::presentationKey),
                                                               Property::List{at.x(), at.y()}});
        }
    } else {
        Selection placed;
        for (const BoxId& id : selection_.boxes) {
            if (Item* item = scene_.find(id); item != nullptr && item->face->isPlotted())
                merge = item->face->displace(distance, merge) ? Merge::WithPrevious : merge;
            else
                placed.boxes.insert(placed.boxes.end(), id);
        }
        change = patching::moveBy({model().patch(), placed, {}}, {distance.x(), distance.y()});
    }
    perform(std::move(change), "Move", merge);
}

} // namespace cordage::canvas
