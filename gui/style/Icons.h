#pragma once

class QIcon;
class QString;

namespace cordage {

/// A drawing from resources/icons. It takes its colour from the palette each time it is painted, at any scale.
QIcon icon(const QString& name);

} // namespace cordage
