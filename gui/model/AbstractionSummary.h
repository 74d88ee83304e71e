#pragma once

#include <QString>

namespace cordage {

/// What an abstraction says of itself: its topmost comment. Empty if it has none or cannot be read.
QString abstractionSummary(const QString& file);

} // namespace cordage
