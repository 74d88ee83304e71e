#pragma once

#include "core/formula/Formula.h"

#include <string>

namespace cordage::formula::ifl {

inline constexpr std::size_t maxSourceBytes = 200'000;
/// Of all the taps together, in samples.
inline constexpr std::size_t maxDelay = 4'000'000;
/// How many instructions the loops may go through for one sample.
inline constexpr int loopAllowance = 20'000;

struct Parameter {
    std::string name;
    Place place = 0;
};

/// A text in Steiglitz's Intermediate Filter Language, as a formula whose one output computes one sample.
struct Program {
    Formula formula;
    /// `y`: the input before a run, and the output after it.
    Place signal = 0;
    /// What is left of loopAllowance. Once it is used up it stays so, and every loop ends after one round.
    Place allowance = 0;
    /// The registers whose values last from one sample to the next.
    std::vector<Place> state;
    std::vector<Parameter> parameters;
    bool hasLoops = false;
    bool usesRate = false;
};

/// `sr` is a constant, so that delays can depend on it. Throws SyntaxError.
Program parseProgram(std::string_view source, double sampleRate);

} // namespace cordage::formula::ifl
