#pragma once

#include "core/message/Atom.h"
#include "core/patch/ObjectInfo.h"

#include <unordered_map>

namespace cordage {

struct PortInfo {
    /// For a subpatch or an abstraction, the words after `inlet` or `outlet` if there are any.
    std::string name;
    std::string description;
    bool isSignal = false;
    /// For a signal outlet.
    int channels = 1;

    bool operator==(const PortInfo&) const = default;
};

/// What only the engine knows about a box.
struct BoxInfo {
    std::vector<PortInfo> inlets;
    std::vector<PortInfo> outlets;
    /// Why the box could not be made; empty if it works.
    std::string fault;
    /// Shared by all the boxes of its class.
    std::shared_ptr<const ObjectInfo> declaration;
    /// How many canvases are inside: 1 for a subpatch or an abstraction, and a clone's number of copies.
    int canvases = 0;
    bool isClone = false;
    /// The file that an abstraction or a clone was read from.
    std::string file;
    /// The properties of the first canvas inside, which say whether and how it shows on its parent.
    Properties inner;

    bool operator==(const BoxInfo&) const = default;
};

/// What only the engine knows about a canvas.
struct CanvasInfo {
    std::unordered_map<BoxId, BoxInfo> boxes;
    /// The values of `$0` and of `$1` onward.
    int instanceNumber = 0;
    Atoms arguments;
    /// Where abstractions are looked for, nearest first.
    std::vector<std::string> searchFolders;
};

} // namespace cordage
