#pragma once

#include "core/engine/object/KernelObject.h"

#include <numbers>

namespace cordage::objects {

inline double radiansPerHertz(const dsp::Format& format) {
    return 2 * std::numbers::pi / format.sampleRate;
}

/// A filter that works its coefficients out from messages and the sample rate, and keeps them in its slots.
class TunedFilter : public KernelObject {
public:
    using KernelObject::KernelObject;

    void connect(Wiring& wiring) override {
        radiansPerHertz_ = radiansPerHertz(wiring.graph().format);
        tune();
        KernelObject::connect(wiring);
    }

protected:
    virtual void tune() = 0;
    /// Per sample. It is 0 until the box has been connected, and with that tuned again.
    double radians(double hertz) const { return hertz * radiansPerHertz_; }

private:
    double radiansPerHertz_ = 0;
};

} // namespace cordage::objects
