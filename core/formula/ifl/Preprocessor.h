#pragma once

#include "core/formula/Lexer.h"

#include <vector>

namespace cordage::formula::ifl {

/// The tokens of a program up to and including its end, with macros expanded as in C, and a semicolon after each `tap`
/// and `param` line. What comes out of a macro has the offset of the place where that was used. Throws SyntaxError.
std::vector<Token> preprocess(std::string_view source);

} // namespace cordage::formula::ifl
