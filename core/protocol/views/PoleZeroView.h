#pragma once

#include "core/dsp/filters/PoleZero.h"
#include "core/patch/model/Property.h"

namespace cordage {

/// What polezero~ shows. The editor changes it by setting the box's `poles` and `zeros` properties.
struct PoleZeroView {
    dsp::PoleZero design;
    /// The feedback gain up to which the root locus is drawn; 0 for none.
    double locus = 0;
    double sampleRate = 48000;

    Property toProperty() const;
    static PoleZeroView from(const Property& view);
};

/// The real and the imaginary part of each root in turn.
Property rootsToProperty(const std::vector<dsp::Root>& roots);
std::vector<dsp::Root> rootsFromProperty(const Property& stored, double radius);

/// The nearest root within the radius. One that is not a number goes to the origin.
dsp::Root rootWithin(dsp::Root root, double radius);

} // namespace cordage
