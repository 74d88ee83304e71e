#include "gui/canvas/patching/Situation.h"

#include "core/message/Text.h"

namespace cordage::patching {

std::vector<const Box*> Situation::selectedBoxes() const {
    std::vector<const Box*> boxes;
    for (const Box& box : patch.boxes)
        if (selection.boxes.contains(box.id))
            boxes.push_back(&box);
    return boxes;
}

bool Situation::isSignal(const Port& outlet) const {
    const Shape shape = shapeOf(outlet.box);
    return outlet.index >= 0 && outlet.index < shape.outletCount() &&
           shape.outlets[static_cast<std::size_t>(outlet.index)];
}

std::vector<std::string> wordsOf(const Box& box) {
    std::vector<std::string> words;
    for (const Atom& atom : parseAtoms(box.text))
        words.push_back(formatAtom(atom, Digits::All));
    return words;
}

} // namespace cordage::patching
