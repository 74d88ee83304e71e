#pragma once

#include "core/patch/model/Edit.h"

// Only live boxes have their present data. This is how it passes to the boxes that take their place.
namespace cordage {

class Canvas;
class Object;

/// At any depth. Of an abstraction it is what the parent would save. It bangs [savestate], and the Interleaver may
/// pause.
Properties dataOf(Object& box);

/// Each set of data is filed under the id of its box.
struct Handover {
    /// From the boxes that an edit removes, replaces or cuts short. It belongs with the edit's inverse.
    Properties taken;
    /// For Canvas::apply.
    Properties given;
};

/// Just before a user's edit. If that is an inverse, `restored` is what was taken when the edit that it undoes was
/// made.
Handover prepareHandover(Canvas& canvas, const Edit& change, const Properties& restored);

/// For a box that could not be made: has it hold on to the data, in case it is mended.
Box holdingOnTo(Box broken, const Properties& data);
/// Takes that out again.
void dropHeldData(Box& box);

/// DataHolder::outputSetting, here and in the subpatches inside.
void outputSettings(Object& box);

} // namespace cordage
