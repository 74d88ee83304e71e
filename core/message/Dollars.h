#pragma once

#include "core/message/Atom.h"

namespace cordage {

/// What `$0`, `$1`, `$2` ... stand for.
struct Dollars {
    int zero = 0;
    AtomSpan arguments;

    /// Replaces the variables in an atom. One with no argument gives 0, or stays as it is inside a longer word,
    /// and sets `*missing`.
    Atom expand(const Atom& atom, bool* missing = nullptr) const;
    Atoms expand(AtomSpan atoms) const;
    /// Expands a name that is kept as plain text, such as a widget's send name.
    Symbol expandName(std::string_view pattern, bool* missing = nullptr) const;
};

} // namespace cordage
