#pragma once

#include "core/engine/object/Declare.h"
#include "core/engine/object/Registry.h"

namespace cordage::objects {

void addSockets(Registry& registry);
void addPackets(Registry& registry);

/// In a patch, bytes are a list of numbers from 0 to 255.
std::string bytesOf(AtomSpan numbers);
void sendBytes(Outlet& outlet, std::string_view bytes);
/// Sends each message in FUDI text in turn.
void sendFudi(Outlet& outlet, std::string_view text);

} // namespace cordage::objects
