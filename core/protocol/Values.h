#pragma once

#include "core/io/AudioSettings.h"
#include "core/io/midi/MidiSettings.h"
#include "core/patch/model/Edit.h"
#include "core/protocol/Addresses.h"

#include <cstdint>

// The small values that requests and reports are made of.
namespace cordage {

/// The client numbers its requests from 1. A report has the id of the request that it answers, or 0.
using RequestId = std::uint64_t;
/// The client's name for something that the server keeps for it: an edit's data, or a stroke. 0 names nothing.
using KeptId = std::uint64_t;

/// A request or a report, with its id.
template <class Body> struct Tagged {
    RequestId id = 0;
    Body body;
};

struct ServerSettings {
    /// 0 chooses by the machine.
    int threads = 1;
    /// The user's folders of abstractions and sounds.
    std::vector<std::string> searchPaths{};
    /// Lets a patch listen on addresses other than loopback.
    bool listenBeyondLoopback = false;
    /// Every patch may write anywhere, reach any host and load its own compiled objects.
    bool trustsPatches = false;
};

/// A line for the console: what [print] said, or a problem.
struct ConsoleLine {
    enum class Kind { Print, Warning, Error };

    Kind kind = Kind::Print;
    std::string text;
    std::string place{};
    Address box{};

    static ConsoleLine of(const Problem& problem) {
        return {problem.isError ? Kind::Error : Kind::Warning, problem.text, problem.place, problem.box};
    }
    bool operator==(const ConsoleLine&) const = default;
};

struct FoundBox {
    Address address;
    std::string caption;
    /// The boxes around it, from the outside in. Empty at the top.
    std::string place;

    bool operator==(const FoundBox&) const = default;
};

/// A sound file to be rendered. Its format is that of its extension.
struct SoundTarget {
    enum class Depth { Int16, Int24, Float };

    std::string file;
    double seconds = 0;
    Depth depth = Depth::Float;
    bool normalize = false;
};

} // namespace cordage
