#pragma once

#include "core/engine/Engine.h"
#include "core/engine/object/Setup.h"
#include "core/patch/Formats.h"

#include <fmt/format.h>

namespace cordage {

/// How many objects one engine has, with those in every abstraction and copy. A few small files that contain each
/// other can ask for more than any machine holds.
struct BoxCount : Service {
    std::size_t live = 0;

    /// Throws BadArguments unless this many more fit.
    void requireRoomFor(std::size_t wanted) const {
        if (live + wanted > mostBoxes)
            throw BadArguments(fmt::format("the open patches can have at most {} boxes in all, with those inside "
                                           "abstractions and clones",
                                           mostBoxes));
    }
};

} // namespace cordage
