#pragma once

#include "core/formula/Formula.h"

#include <string>

namespace cordage::formula {

/// No function makes a longer text, so that the room for it can be set aside beforehand.
inline constexpr std::size_t maxTextLength = 1000;

/// A pure function that takes or gives text.
struct TextFunction {
    /// The operands in order of kind. A missing number is -1.
    struct Operands {
        std::string_view first, second;
        double x = 0, y = 0, z = 0;
    };

    std::string_view name;
    /// `t` for a text, `i` for an integer, `n` for any number. Those after `|` may be left out.
    std::string_view parameters;
    Type result = Type::Text;
    /// Appends a text result to `out`, or returns a number.
    double (*call)(const Operands& operands, std::string& out) = nullptr;
    /// More than two operands are taken pair by pair.
    bool folds = false;
};

/// The first function of that name whose first parameter suits the type; failing that any of that name, or null.
const TextFunction* findTextFunction(std::string_view name, Type first);

} // namespace cordage::formula
