#pragma once

#include <QStringList>
#include <memory>

namespace cordage {

class CanvasModel;

/// A line for each two boxes that cover each other or each other's labels, in a canvas and in the subpatches in it.
/// Panels are meant to lie behind other boxes, so only their labels count. It waits for the engine's reports.
QStringList findOverlaps(const std::shared_ptr<CanvasModel>& model);

} // namespace cordage
