// Everything that a compiled object needs. Include this, and none of the headers behind it.
#pragma once

// A compiled object hides its own names, but must share the inline variables of these headers with the engine.
#pragma GCC visibility push(default)
#include "core/engine/Engine.h"
#include "core/engine/compiled/CompiledObjectEntry.h"
#include "core/engine/object/Array.h"
#include "core/engine/object/BlockObject.h"
#include "core/engine/object/Declare.h"
#include "core/engine/object/KernelObject.h"
#include "core/message/Text.h"
#pragma GCC visibility pop
