#pragma once

#include "core/formula/Formula.h"

namespace cordage::formula {

enum class Dialect {
    Control, ///< expr
    Vector,  ///< expr~, with `$v1`
    Sample,  ///< fexpr~, with `$x1[n]` and `$y1[n]`
};

/// The most inlets, and the most outlets.
inline constexpr std::size_t maxPorts = 100;
/// How deeply brackets, calls, signs and assignments may nest.
inline constexpr int maxNesting = 200;

/// Reads expressions that are separated by semicolons. Throws SyntaxError.
Formula parse(std::string_view source, Dialect dialect);

} // namespace cordage::formula
