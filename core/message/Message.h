#pragma once

#include "core/message/Atom.h"

namespace cordage {

/// A selector and its arguments. It borrows the atoms, so it is valid only while it is being delivered.
struct Message {
    Symbol selector = selectors::bang;
    AtomSpan arguments;

    /// Reads atoms as a message box does: a leading symbol is the selector, one number is a float, none a bang.
    static constexpr Message from(AtomSpan atoms) {
        if (!atoms.empty() && atoms[0].isSymbol())
            return {atoms[0].symbol(), atoms.subspan(1)};
        return simplest(atoms);
    }

    /// A list, under the selector that suits its length: bang for none, float, symbol or pointer for one.
    static constexpr Message simplest(AtomSpan list) {
        if (list.size() != 1)
            return {list.empty() ? selectors::bang : selectors::list, list};
        return {list[0].isNumber()    ? selectors::number
                : list[0].isPointer() ? selectors::pointer
                                      : selectors::symbol,
                list};
    }

    /// Whether this is plain data (bang, float, symbol, pointer or list), and not a command such as `set 1`.
    constexpr bool isData() const {
        return selector == selectors::list || selector == selectors::number || selector == selectors::bang ||
               selector == selectors::symbol || selector == selectors::pointer;
    }
};

} // namespace cordage
