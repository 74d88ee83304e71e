#pragma once

#include "gui/canvas/patching/Situation.h"

namespace cordage::patching {

/// Makes the order of messages visible, without changing it. A selected box gets a [trigger] below each outlet that
/// fans out. A selected [trigger] spreads its fans over new outlets, or else loses its unused outlets, or else gains
/// one. A selected cord gets a box that passes everything on.
Change triggerize(const Situation& now);

} // namespace cordage::patching
