#pragma once

#include "core/dsp/kernel/Routine.h"

namespace cordage::dsp::jit {

/// For each instruction, the loop that is to do it. The loops run in the order of their numbers.
///
/// For Shape::Time, even ones run along time in vectors, and odd ones, which hold the feedback, sample by sample.
std::vector<int> splitIntoPasses(const Routine& routine, Shape shape);

} // namespace cordage::dsp::jit
