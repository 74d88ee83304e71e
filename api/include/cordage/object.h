// Everything that a plug-in needs. Include this, and none of the headers behind it.
#pragma once

// A plug-in hides its own names, but must share the inline variables of these headers with the engine.
#pragma GCC visibility push(default)
#include "core/engine/Engine.h"
#include "core/engine/object/Array.h"
#include "core/engine/object/BlockObject.h"
#include "core/engine/object/Declare.h"
#include "core/engine/object/KernelObject.h"
#include "core/engine/plugins/PlugInEntry.h"
#include "core/message/Text.h"
#pragma GCC visibility pop
