#include "core/engine/object/UnusedChannels.h"

#include "core/engine/canvas/Canvas.h"
#include "core/engine/object/Host.h"
#include "core/engine/object/Object.h"
#include "core/patch/SearchPath.h"

namespace cordage {
namespace {

constexpr std::string_view opening = "channels are lost";

const Object& usersBoxAround(const Object& box) {
    const std::string standard = (dataFolder() / "abstractions" / "").string();
    const Object* outer = &box;
    while (outer->canvas().owner() != nullptr && outer->canvas().scope().file.starts_with(standard))
        outer = outer->canvas().owner();
    return *outer;
}

/// As the user counts: all inlets, from 1.
std::size_t numberOf(const Object& box, std::size_t signalInlet) {
    std::size_t number = 0;
    for (const InletSpec* inlet : box.inlets())
        if (++number; inlet->isSignal && signalInlet-- == 0)
            break;
    return number;
}

} // namespace

void warnOfUnusedChannels(const Object& box, std::size_t inlet, std::size_t given, std::size_t used) {
    if (given <= used)
        return;
    if (const Object& outer = usersBoxAround(box); &outer != &box)
        outer.warn("{}: it is given {} and uses {}", opening, given, used);
    else
        box.warn("{}: inlet {} is given {} and uses {}", opening, numberOf(box, inlet), given, used);
}

bool isAboutUnusedChannels(const Problem& problem) {
    return !problem.isError && problem.text.starts_with(opening);
}

} // namespace cordage
