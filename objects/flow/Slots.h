#pragma once

#include "core/engine/object/Declare.h"

namespace cordage::objects {

/// A box with a row of typed places, each described by one argument: a number, or `f`, `s` or `p`.
class SlottedObject : public Object {
protected:
    /// With no `types` there are `fallback` places for numbers.
    SlottedObject(const Setup& setup, AtomSpan types, std::size_t fallback);

    /// Declares the three kinds of inlet that store into a place. They must be the second, third and fourth.
    template <class T> static Declare<T>& withSlotInlets(Declare<T>& declaration) {
        return declaration.inlet("number", "Stores a number without sending anything.")
            .on("float", "Is stored.", [](T& self, Inlet inlet, double value) { self.slots()[inlet.index] = value; })
            .inlet("symbol", "Stores a symbol without sending anything.")
            .on("symbol", "Is stored.", [](T& self, Inlet inlet, Symbol value) { self.slots()[inlet.index] = value; })
            .inlet("pointer", "Stores a pointer without sending anything.")
            .on("pointer", "Is stored.",
                [](T& self, Inlet inlet, Pointer value) { self.slots()[inlet.index] = value; });
    }
    /// Makes those inlets refuse a list, rather than take its first element.
    static Class refusingLists(Class declaration) {
        for (InletSpec& inlet : std::span(declaration.inlets).subspan(1))
            inlet.onlyStores = true;
        return declaration;
    }
    /// For layInlets: the hot inlet, then the right kind for each further place.
    std::vector<std::size_t> slotInlets() const;

    std::span<Atom> slots() { return slots_; }
    /// Reports and returns false unless the value has the place's type.
    bool fits(std::size_t slot, const Atom& value) const {
        return value.kind() == slots_[slot].kind() || (reportMisfit(slot, value), false);
    }

private:
    void reportMisfit(std::size_t slot, const Atom& value) const;

    Atoms slots_;
};

} // namespace cordage::objects
