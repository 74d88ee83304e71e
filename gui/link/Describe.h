#pragma once

#include "gui/model/BoxInfo.h"

namespace cordage {

class Canvas;
class Object;

/// The top canvas of the patch or abstraction that a canvas is part of.
const Canvas& fileCanvasOf(const Canvas& canvas);

BoxInfo describeBox(const Object& object);

/// A box in a few words: its text, or for a widget its label or name and its type.
std::string captionOf(const Box& box);

} // namespace cordage
