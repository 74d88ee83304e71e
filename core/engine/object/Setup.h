#pragma once

#include "core/message/Atom.h"

#include <memory>
#include <optional>
#include <stdexcept>

namespace cordage {

class Canvas;
struct Box;
struct Class;

/// Thrown by a constructor that cannot work with what it was given. The box stays in the patch, marked as broken.
class BadArguments : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// What an object is made from. It lasts only as long as the constructor runs.
struct Setup {
    Canvas& canvas;
    const Class& declaration;
    std::shared_ptr<const Box> box;
    /// The first word as typed, which may be an alias.
    Symbol name{};
    /// The declared flags that came before the arguments, with their values.
    AtomSpan flags{};
    /// With dollar variables expanded, and already checked against the declared types.
    AtomSpan arguments{};

    bool has(std::size_t index) const { return index < arguments.size(); }
    double number(std::size_t index, double fallback = 0) const {
        return has(index) ? arguments[index].number() : fallback;
    }
    Symbol symbol(std::size_t index) const { return atomAt(arguments, index).symbol(); }
    /// The values after a declared flag, if it was given.
    std::optional<AtomSpan> flag(std::string_view flagName) const;
};

} // namespace cordage
