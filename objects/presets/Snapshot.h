#pragma once

#include "core/patch/model/Property.h"

namespace cordage {
class Canvas;
} // namespace cordage

// A snapshot holds the values of the widgets and arrays in a canvas, at any depth. Each is filed under the ids that
// lead to its box, joined by `/`. A box whose property `preset` is false is left out, with all that is inside it.
namespace cordage::objects {

Properties takeSnapshot(const Canvas& canvas);

/// Fills the arrays. Then the widgets take their values and output them, in the order they were made.
void recallSnapshot(Canvas& canvas, const Properties& values);

/// The same for a blend, from `from` at 0 to `to` at 1. A fader moves evenly along its travel, and what has no values
/// in between changes over halfway.
void morphSnapshots(Canvas& canvas, const Properties& from, const Properties& to, double amount);

} // namespace cordage::objects
