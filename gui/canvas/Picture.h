#pragma once

#include "core/patch/Patch.h"

#include <QSizeF>

class QPainter;

namespace cordage {

class Document;
struct Theme;

/// The size of all that is on a canvas, with a margin, in its own pixels.
QSizeF pictureSize(Document& document, const CanvasPath& path);

/// Paints the canvas as it looks in run mode, from the painter's origin. Scale the painter for a larger picture.
void paintPicture(QPainter& painter, Document& document, const CanvasPath& path, const Theme& theme);

} // namespace cordage
