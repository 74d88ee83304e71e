#pragma once

class QString;

namespace cordage {

class Picture;
struct Theme;

/// Draws all of a canvas as PNG or SVG, by the extension. `scale` is the image's pixels for
/// each of the canvas's, and is lowered if the image would be enormous. Throws FileError.
void savePicture(const Picture& picture, const QString& file, const Theme& theme, double scale);

} // namespace cordage
