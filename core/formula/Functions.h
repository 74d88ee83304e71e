#pragma once

#include "core/dsp/Value.h"

#include <string_view>

namespace cordage::formula {

/// A pure function of one or two numbers, or an operator under its sign.
struct Function {
    std::string_view name;
    int arity = 1;
    /// Whether integer operands give an integer.
    bool keepsIntegers = false;
    double (*exact)(double, double) = nullptr;
    /// The same, for dsp::call.
    float (*single)(float, float) = nullptr;
    /// The same on whole vectors, if there is such a form.
    dsp::Value (*vector)(dsp::Value, dsp::Value) = nullptr;
};

/// Null if there is none.
const Function* findFunction(std::string_view name);

} // namespace cordage::formula
