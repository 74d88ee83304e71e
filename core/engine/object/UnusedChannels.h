#pragma once

#include <cstddef>

namespace cordage {

class Object;
struct Problem;

/// For SignalObject::connect: warns if the box uses fewer channels than it is given. `inlet` counts signal inlets only.
/// Inside a standard abstraction, the warning is for the user's box that holds it.
void warnOfUnusedChannels(const Object& box, std::size_t inlet, std::size_t given, std::size_t used);

bool isAboutUnusedChannels(const Problem& problem);

} // namespace cordage
