#pragma once

#include "core/message/Message.h"

#include <string>

namespace cordage {

class Canvas;
class Object;
struct Edit;
struct Scope;

/// Finds a live canvas or box from any thread, without pointing into the engine.
struct Address {
    /// The `$0` of a top-level patch; 0 for none.
    int patch = 0;
    /// Box ids from the top down, through subpatches and abstractions. After a clone's id comes the index of the copy,
    /// counted from 0. For a box, the last id is its own.
    std::vector<std::string> path{};

    bool operator==(const Address&) const = default;
};

struct Problem {
    bool isError = true;
    /// The cause alone.
    std::string text;
    Address box{};
    /// Where it happened, in words: the file, the box's place in it, and the box's text. May be empty.
    std::string place{};

    std::string describe() const { return place.empty() ? text : place + ": " + text; }
};

/// What an engine needs from the program around it. It is called on the engine's thread, and must not block.
class Host {
public:
    virtual ~Host() = default;

    /// A line from [print].
    virtual void print(std::string_view line) = 0;
    virtual void report(const Problem& problem) = 0;

    /// A canvas has been changed, by the host or by the patch itself. The Edit's path is empty.
    virtual void edited(const Canvas& /*canvas*/, const Edit& /*change*/) {}
    virtual void opened(Canvas& /*patch*/) {}
    virtual void closing(Canvas& /*patch*/) {}

    /// The patch wants something that only the host can do, such as `vis 1`, `openpanel` or `quit`. An answer, if one
    /// is due, goes to the object's gesture().
    virtual void request(Object& /*from*/, const Message& /*message*/) {}
    /// This top-level patch has been refused something because it is not trusted. It may still be half made.
    virtual void wantsTrust(const Scope& /*patch*/) {}
};

} // namespace cordage
