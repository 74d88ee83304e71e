#include "gui/canvas/commands/Put.h"

#include "core/patch/model/Widgets.h"
#include "gui/canvas/Workbench.h"
#include "gui/canvas/gestures/Mouse.h"
#include "gui/canvas/painting/Overlays.h"
#include "gui/canvas/patching/Boxes.h"
#include "gui/canvas/patching/Connect.h"
#include "gui/canvas/typing/Typing.h"

namespace cordage::canvas {

namespace {

std::optional<BoxId> add(Workbench& bench, Box box, QPointF at, const std::optional<BoxId>& source) {
    box.at = {std::round(at.x()), std::round(at.y())};
    const bool wantsText = box.text.empty() && (box.type == box_type::object || box.type == box_type::message ||
                                                box.type == box_type::comment);
    if (!bench.perform(patching::put(bench.situation(), std::move(box)), "Put") || bench.soleItem() == nullptr)
        return std::nullopt;
    const BoxId id = bench.soleItem()->box.id;
    bench.scrollTo(bench.soleItem()->bounds);
    if (wantsText)
        bench.typing().begin(id, Typing::Start::NewBox, source);
    else if (source)
        autopatch(bench, *source, id);
    return id;
}

/// The first place at or beyond `at`, in steps of `step`, where a small box would cover no other.
QPointF clearOfBoxes(Scene& scene, QPointF at, QPointF step) {
    const auto isTaken = [&] {
        const QRectF room(at, QSizeF(50, 21));
        return std::ranges::any_of(scene.itemsWithin(room), [&](const Item* item) {
            return item->box.type != box_type::panel && item->bounds.adjusted(-8, -4, 8, 4).intersects(room);
        });
    };
    for (int tries = 0; tries < 100 && isTaken(); ++tries)
        at += step;
    return at;
}

void gatherNames(const Patch& patch, std::set<std::string, std::less<>>& names) {
    for (const Box& box : patch.boxes) {
        if (box.type == box_type::array)
            names.emplace(widgetText(box, "name"));
        if (box.patch)
            gatherNames(*box.patch, names);
    }
}

Box graphOf(Patch inside, double points) {
    inside.properties.set("graphOnParent", true);
    inside.properties.set("graphOrigin", Property::List{0, 0});
    inside.properties.set("range", Property::List{0, 1, points, -1});
    return {.id = {},
            .type = std::string(box_type::subpatch),
            .text = "graph",
            .patch = std::make_shared<Patch>(std::move(inside))};
}

} // namespace

QPointF freeSpot(Workbench& bench) {
    const QPointF corner = bench.visibleArea().topLeft() + QPointF(60, 40);
    return clearOfBoxes(bench.scene(), QPointF((corner / gridStep).toPoint()) * gridStep, {0, gridStep});
}

void put(Workbench& bench, Box box) {
    bench.view().setMode(CanvasMode::Edit);
    bench.catchUp();
    const Item* source = bench.soleItem();
    if (source != nullptr && source->portInfo(Side::Out, 0) != nullptr && box.type != box_type::comment &&
        box.type != box_type::panel && !box.patch) {
        const QPointF below = clearOfBoxes(bench.scene(), source->bounds.bottomLeft() + QPointF(0, 19), {gridStep, 0});
        add(bench, std::move(box), below, source->box.id);
        return;
    }
    const Mouse& mouse = bench.mouse();
    const QPointF at =
        mouse.isInside() ? bench.viewport().toCanvas(mouse.cursor().inWidget) - QPointF(8, 8) : freeSpot(bench);
    if (const auto id = add(bench, std::move(box), clearOfBoxes(bench.scene(), at, {0, gridStep}), std::nullopt))
        bench.mouse().begin(beginCarry(bench, *id));
}

void putAt(Workbench& bench, Box box, QPointF at) {
    if (bench.options().snapToGrid)
        at = QPointF((at / gridStep).toPoint()) * gridStep;
    add(bench, std::move(box), at, std::nullopt);
}

void autopatch(Workbench& bench, const BoxId& source, const BoxId& box) {
    patching::Change change = patching::connect(bench.situation(), {{source, 0}, {box, 0}});
    if (change.refusal.empty())
        bench.perform(std::move(change), "Put", Merge::WithPrevious);
}

Box newArray(const Patch& file) {
    std::set<std::string, std::less<>> names;
    gatherNames(file, names);
    int number = 1;
    while (names.contains("array" + std::to_string(number)))
        ++number;
    Box array{.id = "b1", .type = std::string(box_type::array)};
    setWidgetProperty(array, "name", "array" + std::to_string(number));
    setWidgetProperty(array, "keep", true);
    Patch inside;
    inside.boxes = {array};
    return graphOf(std::move(inside), widgetNumber(array, "size") - 1);
}

Box newGraph() {
    return graphOf({}, 100);
}

} // namespace cordage::canvas
