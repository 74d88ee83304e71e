#include "objects/flow/Slots.h"

#include "core/message/Text.h"

namespace cordage::objects {

SlottedObject::SlottedObject(const Setup& setup, AtomSpan types, std::size_t fallback)
    : Object(setup), slots_(types.empty() ? fallback : types.size()) {
    for (std::size_t slot = 0; slot < types.size(); ++slot) {
        const std::string_view word = types[slot].symbol().text();
        if (types[slot].isNumber())
            slots_[slot] = types[slot];
        else if (word.starts_with('s'))
            slots_[slot] = selectors::symbol;
        else if (word.starts_with('p'))
            slots_[slot] = Pointer();
        else if (!word.starts_with('f'))
            error("'{}' is not a type: use a number, f, s or p", word);
    }
}

std::vector<std::size_t> SlottedObject::slotInlets() const {
    std::vector<std::size_t> declared{0};
    for (const Atom& slot : after(slots_, 1))
        declared.push_back(slot.isNumber() ? 1 : slot.isSymbol() ? 2 : 3);
    return declared;
}

void SlottedObject::reportMisfit(std::size_t slot, const Atom& value) const {
    const Atom& wanted = slots_[slot];
    const std::string_view type = wanted.isNumber() ? "number" : wanted.isSymbol() ? "symbol" : "pointer";
    error("element {} must be a {}, not '{}'", slot + 1, type, plainText(value));
}

} // namespace cordage::objects
