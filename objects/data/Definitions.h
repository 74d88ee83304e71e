#pragma once

#include "core/engine/object/Name.h"
#include "core/message/Text.h"
#include "core/patch/model/Patch.h"

#include <fmt/format.h>

// What [array define], [text define] and [scalar define] have in common.
namespace cordage::objects {

/// The family's name alone means `define`, but an unknown word after it is a mistake and not a name.
inline const Setup& refuseUnknownFunction(const Setup& setup) {
    const Atom function = atomAt(parseAtoms(setup.box->text), 1);
    if (function.isSymbol() && !function.is("define") && !function.is("d"))
        throw BadArguments(fmt::format("there is no '{} {}'", setup.name.text(), function.symbol().text()));
    return setup;
}

inline void sendPointerTo(const Object& sender, Symbol receiver, Pointer pointer) {
    const Atom atom(pointer);
    if (!nameIn(sender, receiver).send({selectors::pointer, {&atom, 1}}))
        sender.error("nothing receives '{}'", receiver.text());
}

} // namespace cordage::objects
