#pragma once

#include "core/dsp/Kernel.h"
#include "core/formula/Formula.h"

#include <optional>

namespace cordage::formula {

/// The formula as a kernel, unless it reaches outside itself or far into the past. The formula is the kernel's context,
/// so it must outlive every program that is compiled from it, and only boxes that share it can share vector lanes.
///
/// The kernel's inputs are the formula's signal inputs. Its slots are one for each input of any kind, in which the
/// numbers go, and then each history in turn, newest sample first.
std::optional<dsp::Kernel> lower(const Formula& formula);

/// A kernel of the same shape, which is silent and leaves its slots alone.
dsp::Kernel stopped(dsp::Kernel kernel);

/// With the number of histories for `history`, it is the number of slots.
int firstSlotOf(const Formula& formula, std::size_t history);

} // namespace cordage::formula
