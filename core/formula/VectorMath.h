#pragma once

#include "core/dsp/Value.h"

/// The C library's functions in terms of what a kernel can do on whole vectors. Each is good to a few parts in 10^7.
namespace cordage::formula {

// In radians. They lose accuracy from about 10^6 on, where the angle itself is coarser than a sixteenth.
dsp::Value sineOfAngle(dsp::Value angle);
dsp::Value cosineOfAngle(dsp::Value angle);
dsp::Value tangentOfAngle(dsp::Value angle);

dsp::Value hyperbolicTangent(dsp::Value x);
dsp::Value logarithm(dsp::Value x, double base);
dsp::Value wholePower(dsp::Value x, int exponent);
dsp::Value withSignOf(dsp::Value magnitude, dsp::Value sign);

} // namespace cordage::formula
