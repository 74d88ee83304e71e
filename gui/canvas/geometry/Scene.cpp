#include "gui/canvas/geometry/Scene.h"

#include "core/patch/model/Widgets.h"
#include "gui/boxes/Faces.h"
#include "gui/canvas/patching/Boxes.h"
#include "gui/model/CanvasModel.h"

namespace cordage::canvas {

namespace {

constexpr double farthest = 1e6;

QPointF onCanvas(double x, double y) {
    const auto limited = [](double number) { return std::isnan(number) ? 0 : std::clamp(number, -farthest, farthest); };
    return {limited(x), limited(y)};
}

/// Where arrays and data structures are drawn when their own canvas is opened.
QRectF openedArea(const Patch& patch) {
    if (!patch.properties["graphOnParent"].flag())
        return {};
    const QRectF area = graphArea(patch.properties);
    const bool onlyArrays =
        std::ranges::all_of(patch.boxes, [](const Box& box) { return box.type == box_type::array; });
    return onlyArrays ? QRectF(QPointF(30, 60), area.size().expandedTo({640, 360})) : area;
}

} // namespace

QRectF graphArea(const Properties& canvas) {
    const QPointF size = onCanvas(numberAt(canvas["graphSize"], 0), numberAt(canvas["graphSize"], 1));
    return {onCanvas(numberAt(canvas["graphOrigin"], 0), numberAt(canvas["graphOrigin"], 1)),
            QSizeF(size.x() >= 1 ? size.x() : 200, size.y() >= 1 ? size.y() : 140)};
}

Plot plotOf(const Properties& canvas, const QRectF& area) {
    const Property& range = canvas["range"];
    const QPointF first(numberAt(range, 0), numberAt(range, 1));
    const QPointF span = QPointF(numberAt(range, 2, 1), numberAt(range, 3, 1)) - first;
    const QSizeF size = area.isEmpty() ? QSizeF(1, 1) : area.size();
    const auto per = [](double pixels, double units) { return pixels / (std::abs(units) > 1e-30 ? units : 1); };
    const QPointF scale(per(size.width(), span.x()), per(size.height(), span.y()));
    return {area, area.topLeft() - QPointF(first.x() * scale.x(), first.y() * scale.y()), scale};
}

Scene::Scene(std::shared_ptr<CanvasModel> model, Role role, std::function<void()> wake)
    : model_(std::move(model)), role_(role), wake_(std::move(wake)) {
    const CanvasModel* source = model_.get();
    QObject::connect(source, &CanvasModel::changed, &listener_, [this] { invalidate(); });
    QObject::connect(source, &CanvasModel::changedInside, &listener_, [this] { invalidate(); });
    QObject::connect(source, &CanvasModel::reset, &listener_, [this] {
        for (auto& [id, slot] : slots_)
            slot.infoIsStale = true;
        invalidate();
    });
    QObject::connect(source, &CanvasModel::infoChanged, &listener_, [this](const std::vector<BoxId>& boxes) {
        for (const BoxId& id : boxes)
            if (const auto slot = slots_.find(id); slot != slots_.end())
                slot->second.infoIsStale = true;
        invalidate();
    });
    QObject::connect(source, &CanvasModel::viewsChanged, &listener_, [this](const std::vector<BoxId>& boxes) {
        for (const BoxId& id : boxes) {
            if (const auto slot = slots_.find(id); slot != slots_.end()) {
                slot->second.item.face->show(model_->view(id));
                if (slot->second.item.isShown || slot->second.item.face->isPlotted())
                    touch(id);
            }
        }
    });
}

void Scene::invalidate() {
    isStale_ = true;
    wake_();
}

void Scene::touch(const BoxId& box) {
    if (touched_.insert(box).second)
        wake_();
}

void Scene::setRole(Role role) {
    role_ = role;
    invalidate();
}

void Scene::setShifted(const std::set<BoxId>& boxes) {
    setShift({});
    shifted_.clear();
    for (auto& [id, slot] : slots_) {
        slot.isShifted = boxes.contains(id);
        if (slot.isShifted)
            shifted_.push_back(&slot);
    }
}

void Scene::setShift(QPointF shift) {
    shift_ = shift;
    for (Slot* slot : shifted_)
        place(*slot);
    isMisplaced_ = true;
    wake_();
}

void Scene::setDraft(std::optional<Box> draft) {
    draft_ = std::move(draft);
    invalidate();
}

void Scene::refresh() {
    constexpr std::size_t mostPatches = 48;
    if (std::exchange(isStale_, false)) {
        followBoxes();
        followCords();
        for (auto& [id, slot] : slots_)
            place(slot);
        isMisplaced_ = true;
    }
    for (const BoxId& id : std::exchange(touched_, {})) {
        const auto slot = slots_.find(id);
        if (slot == slots_.end())
            continue;
        const Item& item = slot->second.item;
        const std::pair before(item.bounds, item.extent);
        place(slot->second);
        isMisplaced_ = isMisplaced_ || before != std::pair(item.bounds, item.extent);
        if (damage_ && damage_->size() == mostPatches)
            damage_->back() |= item.extent;
        else if (damage_)
            damage_->push_back(item.extent);
    }
    if (std::exchange(isMisplaced_, false))
        layOut();
}

void Scene::followBoxes() {
    const Patch& patch = model_->patch();
    const Document* document = model_->document();
    const int fontSize = document != nullptr ? toInt(document->patch().properties["fontSize"].number(12)) : 12;
    const Plot plot =
        plotOf(patch.properties, role_ == Role::OnParent ? graphArea(patch.properties) : openedArea(patch));
    const bool isReplotted = std::exchange(plot_, plot) != plot;
    const bool isRestyled =
        std::exchange(fontSize_, fontSize) != fontSize || generation_ == 0 || metrics_.isPd != model_->isPdDialect();
    if (isRestyled)
        metrics_ = Metrics::of(fontSize, model_->isPdDialect());

    squeeze_ = {1, 1};
    if (const Property& window = patch.properties["window"];
        role_ == Role::OnParent && patch.properties["graphOrigin"].isNull())
        squeeze_ = {plot.area.width() / std::max(1.0, numberAt(window, 2, 450)),
                    plot.area.height() / std::max(1.0, numberAt(window, 3, 300))};
    hasPresentation_ = role_ == Role::Presentation && std::ranges::any_of(patch.boxes, [](const Box& box) {
                           return !box.properties[patching::presentationKey].isNull();
                       });

    ++generation_;
    items_.clear();
    for (const Box& box : patch.boxes) {
        Slot& slot = slots_[box.id];
        const bool isDraft = draft_ && draft_->id == box.id;
        const bool remakes = std::exchange(slot.isDraft, isDraft) != isDraft || isRestyled || !slot.item.face ||
                             (isReplotted && slot.item.face->isPlotted());
        if (isDraft) {
            draft_->at = box.at;
            draft_->width = box.width;
        }
        followBox(slot, isDraft ? *draft_ : box, remakes);
        slot.seenIn = generation_;
        items_.push_back(&slot.item);
    }
    std::erase_if(shifted_, [&](const Slot* slot) { return slot->seenIn != generation_; });
    std::erase_if(slots_, [&](const auto& slot) { return slot.second.seenIn != generation_; });
}

void Scene::followBox(Slot& slot, const Box& box, bool remakes) {
    Item& item = slot.item;
    if (const BoxInfo* info = std::exchange(slot.infoIsStale, false) ? model_->info(box.id) : nullptr;
        info != nullptr && item.info != *info) {
        item.info = *info;
        item.portsKnown = {static_cast<int>(info->inlets.size()), static_cast<int>(info->outlets.size())};
        remakes = true;
    }
    // What is being typed shows as plain text, whatever the box was before.
    const BoxInfo* info = item.info && !slot.isDraft ? &*item.info : nullptr;
    const Properties& inner = innerProperties(box, info);
    if (!remakes && box.text == item.box.text && box.type == item.box.type && box.width == item.box.width &&
        box.properties == item.box.properties && inner == slot.inner) {
        item.box.at = box.at;
        item.box.patch = box.patch;
        return;
    }
    item.box = box;
    slot.inner = inner;
    item.face = makeFace({{model_, box.id}, box, info, metrics_, plot_, [this, id = box.id] { touch(id); }});
    item.face->show(model_->view(box.id));
}

void Scene::followCords() {
    constexpr int mostPorts = 1024;
    wires_.clear();
    for (Item* item : items_)
        item->portsInUse = {};
    if (role_ != Role::Whole)
        return;

    std::map<std::pair<const Item*, int>, std::vector<std::size_t>> fans;
    for (const Cord& cord : model_->patch().cords) {
        const auto from = slots_.find(cord.from.box);
        const auto to = slots_.find(cord.to.box);
        if (from == slots_.end() || to == slots_.end())
            continue;
        Item& source = from->second.item;
        Item& sink = to->second.item;
        source.portsInUse[1] = std::max(source.portsInUse[1], std::min(cord.from.index, mostPorts) + 1);
        sink.portsInUse[0] = std::max(sink.portsInUse[0], std::min(cord.to.index, mostPorts) + 1);

        const PortInfo* outlet = source.portInfo(Side::Out, cord.from.index);
        const PortInfo* inlet = sink.portInfo(Side::In, cord.to.index);
        const bool isSignal = outlet != nullptr && outlet->isSignal;
        const bool isFaulty = (!source.isBroken() && outlet == nullptr) ||
                              (!sink.isBroken() && (inlet == nullptr || (isSignal && !inlet->isSignal)));
        if (!isSignal)
            fans[{&source, cord.from.index}].push_back(wires_.size());
        wires_.push_back({Ends::of(cord), &source, &sink, isSignal, isFaulty, isSignal ? outlet->channels : 1});
    }
    for (const auto& [outlet, fan] : fans)
        for (std::size_t place = 0; fan.size() > 1 && place < fan.size(); ++place)
            wires_[fan[place]].order = static_cast<int>(place) + 1;
}

void Scene::place(Slot& slot) const {
    constexpr double portMargin = 6;
    Item& item = slot.item;
    const Face& face = *item.face;
    item.origin = onCanvas(item.box.at.x * squeeze_.x(), item.box.at.y * squeeze_.y());
    item.isShown = role_ == Role::Whole || face.showsOnParent();
    if (hasPresentation_) {
        const Property& spot = item.box.properties[patching::presentationKey];
        item.origin = onCanvas(numberAt(spot, 0), numberAt(spot, 1));
        item.isShown = !spot.isNull();
    }
    if (face.isPlotted())
        item.origin = {};
    if (slot.isShifted)
        item.origin += shift_;
    item.bounds = face.bounds().translated(item.origin);
    item.portInset = std::min(metrics_.portInset(), std::floor(item.bounds.width() / 2) + 0.5);

    if (role_ == Role::OnParent && face.isPlotted())
        item.isShown = plot_.area.intersects(face.extent());
    else if (role_ == Role::OnParent && squeeze_ == QPointF(1, 1))
        item.isShown = item.isShown && plot_.area.adjusted(-1, -1, 1, 1).contains(face.grip().translated(item.origin));
    else if (role_ == Role::OnParent)
        item.isShown = item.isShown && item.box.type != box_type::comment;
    const QRectF extent = item.isShown ? face.extent() : QRectF();
    item.extent = extent.isEmpty()
                      ? QRectF()
                      : extent.translated(item.origin).adjusted(-portMargin, -portMargin, portMargin, portMargin);
}

void Scene::layOut() {
    std::vector<QRectF> areas;
    std::ranges::transform(items_, std::back_inserter(areas), &Item::extent);
    itemIndex_.assign(std::exchange(areas, {}));
    for (Wire& wire : wires_) {
        wire.start = wire.from->portAt(Side::Out, wire.ends.from.index);
        wire.end = wire.to->portAt(Side::In, wire.ends.to.index);
        areas.push_back(wire.path(true).extent());
    }
    wireIndex_.assign(std::move(areas));
    ++revision_;
    damage_.reset();
}

const Metrics& Scene::metrics() {
    refresh();
    return metrics_;
}

const std::vector<Item*>& Scene::items() {
    refresh();
    return items_;
}

const std::vector<Wire>& Scene::wires() {
    refresh();
    return wires_;
}

Item* Scene::find(const BoxId& box) {
    refresh();
    const auto slot = slots_.find(box);
    return slot != slots_.end() ? &slot->second.item : nullptr;
}

const Wire* Scene::find(const Ends& cord) {
    const auto wire = std::ranges::find(wires(), cord, &Wire::ends);
    return wire != wires_.end() ? &*wire : nullptr;
}

std::vector<Item*> Scene::itemsWithin(const QRectF& area) {
    refresh();
    std::vector<Item*> found;
    for (const std::size_t index : itemIndex_.within(area))
        found.push_back(items_[index]);
    return found;
}

std::vector<const Wire*> Scene::wiresWithin(const QRectF& area) {
    refresh();
    std::vector<const Wire*> found;
    for (const std::size_t index : wireIndex_.within(area))
        found.push_back(&wires_[index]);
    return found;
}

QRectF Scene::extent() {
    refresh();
    return itemIndex_.extent();
}

unsigned Scene::revision() {
    refresh();
    return revision_;
}

Item* Scene::playableAt(QPointF at) {
    const std::vector<Item*> near = itemsWithin({at, QSizeF(1, 1)});
    const auto item = std::find_if(near.rbegin(), near.rend(),
                                   [&](const Item* each) { return each->face->isPlayable(at - each->origin); });
    return item != near.rend() ? *item : nullptr;
}

std::optional<Address> Scene::widgetAt(QPointF at) {
    const Item* item = playableAt(at);
    return item != nullptr ? item->face->widgetAt(at - item->origin) : std::nullopt;
}

Play Scene::press(Touch touch) {
    const Item* item = playableAt(touch.at);
    if (item == nullptr)
        return {};
    touch.at -= item->origin;
    Play play = item->face->press(touch);
    if (play.entry)
        play.entry->field.translate(item->origin);
    return play;
}

std::optional<std::vector<QRectF>> Scene::takeDamage() {
    refresh();
    return std::exchange(damage_, std::vector<QRectF>());
}

} // namespace cordage::canvas
