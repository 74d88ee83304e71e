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
};

} // namespace cordage
