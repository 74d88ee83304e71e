#pragma once

#include "core/engine/object/Array.h"

/// The messages that put one cycle of a wave into an array, or take it out. `user` reports what is wrong with them.
namespace cordage::objects {

/// [-sigma] [-bits N], then a harmonic number, an amplitude and a phase for each partial.
void fillWithPartials(const Object& user, Array& array, AtomSpan arguments);
/// [-sigma] [-bits N] SHAPE [COUNT]
void fillWithShape(const Object& user, Array& array, AtomSpan arguments);

void readAnthemFile(const Object& user, Array& array, Symbol name);
void writeAnthemFile(const Object& user, const Array& array, Symbol name);

} // namespace cordage::objects
