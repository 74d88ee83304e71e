#pragma once

#include "core/formula/Functions.h"

namespace cordage::formula::ifl {

/// As findFunction, with what C has and expr has not, or means otherwise: `fabs`, `int+`, `double/`, `(int)` and so on.
const Function* findCFunction(std::string_view name);

} // namespace cordage::formula::ifl
