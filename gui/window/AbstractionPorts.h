#pragma once

namespace cordage {

class Workspace;

/// Keeps the cords of open patches with the [inlet] or [outlet] that they had, when an abstraction's ports are moved,
/// added or deleted: at once for the copy that is being edited, and for the others when it is saved.
void keepCordsWithPorts(Workspace& workspace);

} // namespace cordage
