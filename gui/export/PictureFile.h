#pragma once

#include <memory>

class QString;

namespace cordage {

class CanvasModel;
struct Theme;

/// Draws all of a canvas as PNG or SVG, by the extension. `scale` is the image's pixels for
/// each of the canvas's, and is lowered if the image would be enormous. Throws FileError.
void savePicture(std::shared_ptr<CanvasModel> model, const QString& file, const Theme& theme, double scale);

} // namespace cordage
