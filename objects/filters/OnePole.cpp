#include "core/engine/KernelObject.h"
#include "objects/filters/Filters.h"

#include <numbers>

namespace cordage::objects {
namespace {

class Lowpass : public KernelObject {
public:
    explicit Lowpass(const Setup& setup)
        : KernelObject(setup, {.inputs = 2, .outputs = 1, .slots = SlotCount, .define = define}) {
        setSteadyInput(1, setup.number(0));
    }

    static Class declare() {
        return Declare<Lowpass>("lop~", "Softens a signal above a cutoff, by 6 dB per octave.")
            .argument("cutoff", Arg::Number, "The first cutoff, in hertz.")
            .signalInlet("in", "The signal to filter.")
            .on("clear", "Forgets past input.", [](Lowpass& self) { self.set(Last, 0); })
            .signalInlet("cutoff", "Where the roll-off begins, in hertz.")
            .signalOutlet("out", "The filtered signal.");
    }

private:
    enum Slot { Last, SlotCount };

    static void define(dsp::Trace& trace) {
        const dsp::Value gain = clamp(trace.input(1) * (2 * std::numbers::pi / trace.format().sampleRate), 0, 1);
        trace.output(0, trace.onePole(Last, gain * trace.input(0), 1 - gain));
    }
};

} // namespace

void addOnePoleFilters(Registry& registry) {
    registry.add(Lowpass::declare());
}

} // namespace cordage::objects
