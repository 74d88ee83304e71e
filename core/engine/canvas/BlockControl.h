#pragma once

#include "core/dsp/Reblocker.h"

namespace cordage {

class Object;

/// What a block~ or switch~ box gives to its canvas.
class BlockControl {
public:
    explicit BlockControl(const Object& owner) : box(owner) {}

    const Object& box;
    dsp::Blocking blocking;
    dsp::Reblocker reblocker;
    /// The last of SignalEngine::builds that had a place for the canvas. In a loop of signal cords, it has none.
    unsigned build = 0;
};

} // namespace cordage
