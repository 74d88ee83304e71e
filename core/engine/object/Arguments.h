#pragma once

#include "core/engine/object/Setup.h"

namespace cordage {

/// Splits the words after an object's name into flags and arguments, and checks them against its declaration.
/// Throws BadArguments.
void takeArguments(Setup& setup, AtomSpan words);

/// The arguments of a top-level patch, from text. Commas, semicolons and dollars are plain words there.
Atoms parseArguments(std::string_view text);

} // namespace cordage
