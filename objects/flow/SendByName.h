#pragma once

#include "core/engine/object/Name.h"

namespace cordage::objects {

/// The `send` message of a box that stores something. Unlike [send], it reports a name that nothing listens to.
inline void sendByName(const Object& sender, Symbol name, const Message& message) {
    if (!nameIn(sender, name).send(message))
        sender.error("nothing receives the name '{}'", name.text());
}

inline void sendByName(const Object& sender, Symbol name, double number) {
    const Atom atom(number);
    sendByName(sender, name, {selectors::number, {&atom, 1}});
}

} // namespace cordage::objects
