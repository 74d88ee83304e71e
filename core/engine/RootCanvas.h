#pragma once

#include "core/engine/Engine.h"

namespace cordage {

/// The canvas that houses objects which belong to no patch, such as the one that takes messages to `pd`.
struct RootCanvas : Service {
    Canvas* canvas = nullptr;
};

} // namespace cordage
