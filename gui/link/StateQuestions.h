#pragma once

#include "core/engine/Host.h"
#include "gui/model/KnownState.h"

namespace cordage {

class Engine;

/// On the engine's thread: the data of the document whose top canvas is `root`. It is empty if that has gone.
StateReport reportState(Engine& engine, const Address& root);
/// The same for some of its boxes. No other is copied, and no other's [savestate] is banged.
StateReport reportState(Engine& engine, const Address& root, const std::vector<CanvasPath>& boxes);

} // namespace cordage
