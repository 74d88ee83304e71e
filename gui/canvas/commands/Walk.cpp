#include "gui/canvas/commands/Walk.h"

#include "gui/canvas/Workbench.h"

namespace cordage::canvas {

namespace {

/// The element past the last chosen one, or before the first, going round at the ends.
template <class Element, class Test>
const Element* neighbour(const std::vector<Element>& all, int direction, Test isChosen) {
    const auto count = std::ssize(all);
    if (count == 0)
        return nullptr;
    const auto index = direction > 0 ? all.rend() - std::find_if(all.rbegin(), all.rend(), isChosen)
                                     : std::ranges::find_if(all, isChosen) - all.begin() - 1;
    return &all[static_cast<std::size_t>((index + count) % count)];
}

void selectWire(Workbench& bench, const Wire& wire) {
    bench.scrollTo(wire.path(true).extent());
    bench.select({.cords = {wire.ends}});
}

void addNeighbour(Workbench& bench, int direction, Selection selection) {
    const auto isSelected = [&](const Item* item) { return bench.selection().boxes.contains(item->box.id); };
    if (const auto* item = neighbour(bench.scene().items(), direction, isSelected)) {
        selection.boxes.insert((*item)->box.id);
        bench.scrollTo((*item)->bounds);
        bench.select(std::move(selection));
    }
}

} // namespace

void selectNext(Workbench& bench, int direction) {
    const Selection& selection = bench.selection();
    const auto isSelected = [&](const Wire& wire) { return selection.cords.contains(wire.ends); };
    if (selection.cords.empty())
        addNeighbour(bench, direction, {});
    else if (const Wire* wire = neighbour(bench.scene().wires(), direction, isSelected))
        selectWire(bench, *wire);
}

void extendSelection(Workbench& bench, int direction) {
    addNeighbour(bench, direction, bench.selection());
}

void followCord(Workbench& bench) {
    const Selection& selection = bench.selection();
    if (!selection.cords.empty()) {
        bench.view().reveal(BoxId(selection.cords.begin()->to.box));
        return;
    }
    const auto& wires = bench.scene().wires();
    const auto wire =
        std::ranges::find_if(wires, [&](const Wire& each) { return selection.boxes.contains(each.ends.from.box); });
    if (wire != wires.end())
        selectWire(bench, *wire);
}

} // namespace cordage::canvas
