#include "core/engine/object/KernelObject.h"
#include "objects/filters/Filters.h"

#include <array>

namespace cordage::objects {
namespace {

using dsp::Value;

/// Two chains of first-order all-pass filters, whose phases differ by a quarter cycle over the audible range.
class PhaseSplitter : public KernelObject {
public:
    explicit PhaseSplitter(const Setup& setup)
        : KernelObject(setup, {.inputs = 1, .outputs = 2, .slots = slotCount, .define = define}) {}

    static Class declare() {
        return Declare<PhaseSplitter>("hilbert~", "Makes two copies of a signal that are a quarter cycle apart at "
                                                  "every audible frequency, as complex-mod~ needs.")
            .addition()
            .signalInlet("in", "The signal to split.")
            .inlet("clear", "Takes a bang.")
            .on<&PhaseSplitter::clear>("anything", "Forgets past input.")
            .signalOutlet("real", "The leading copy.")
            .signalOutlet("imaginary", "The copy that lags by a quarter cycle.");
    }

private:
    using Poles = std::array<double, 4>;
    // Fitted to the impulse responses of Pd's object. As there, they do not follow the sample rate.
    static constexpr std::array<Poles, 2> chains{
        {{0.9804783, 0.8880219, 0.4977102, -0.5234004}, {0.9948501, 0.9514703, 0.7536411, 0.0840986}}};
    /// Each section remembers its input and its output.
    static constexpr int slotCount = 2 * chains.size() * Poles().size();

    void clear() {
        for (int slot = 0; slot < slotCount; ++slot)
            set(slot, 0);
    }

    static void define(dsp::Trace& trace) {
        int slot = 0;
        for (int outlet = 0; const Poles& poles : chains) {
            Value signal = trace.input(0);
            for (const double pole : poles) {
                signal = trace.onePole(slot, mulAdd(signal, -pole, trace.delayed(slot + 1, signal)), pole);
                slot += 2;
            }
            trace.output(outlet++, signal);
        }
    }
};

class FrequencyShifter : public KernelObject {
public:
    explicit FrequencyShifter(const Setup& setup)
        : KernelObject(setup, {.inputs = 3, .outputs = 2, .slots = SlotCount, .define = define}) {}

    static Class declare() {
        return Declare<FrequencyShifter>("complex-mod~", "Moves every frequency of a complex signal by the same number "
                                                         "of hertz.")
            .addition()
            .signalInlet("real", "The real part, as from the left outlet of hilbert~.")
            .signalInlet("imaginary", "The imaginary part.")
            .signalInlet("shift", "How far to move, in hertz.")
            .signalOutlet("up", "The sound with the shift added to its frequencies.")
            .signalOutlet("down", "The sound with the shift taken from them.");
    }

private:
    enum Slot { Phase, SlotCount };

    static void define(dsp::Trace& trace) {
        const Value phase = trace.phase(Phase, trace.input(2));
        const Value quarterBehind = integerAdd(phase, Value::integer(-(1 << 30)));
        const Value inPhase = trace.input(0) * cosineOfPhase(phase);
        const Value inQuadrature = trace.input(1) * cosineOfPhase(quarterBehind);
        trace.output(0, inPhase - inQuadrature);
        trace.output(1, inPhase + inQuadrature);
    }
};

} // namespace

void addQuadratureFilters(Registry& registry) {
    registry.add(PhaseSplitter::declare());
    registry.add(FrequencyShifter::declare());
}

} // namespace cordage::objects
