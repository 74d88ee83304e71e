#pragma once

#include "core/engine/Setup.h"

namespace cordage {

/// Splits the words after an object's name into flags and arguments, and checks them against its declaration.
/// Throws BadArguments.
void takeArguments(Setup& setup, AtomSpan words);

} // namespace cordage
