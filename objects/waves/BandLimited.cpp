#include "core/dsp/waves/Cycle.h"
#include "core/dsp/waves/LineOscillator.h"
#include "core/engine/object/BlockObject.h"
#include "objects/waves/Waves.h"

namespace cordage::objects {
namespace {

using dsp::LineOscillator;

class BandLimitedOscillator : public BlockObject {
public:
    BandLimitedOscillator(const Setup& setup, const LineOscillator::Wave& wave, bool hasWidth)
        : BlockObject(setup), hasWidth_(hasWidth), oscillators_(1, LineOscillator(wave)) {
        setSteadyInput(0, setup.number(0));
        if (hasWidth)
            setSteadyInput(1, setup.number(1, wave.split));
    }

    static Class declare(std::string_view name, std::string_view description, const LineOscillator::Wave& wave,
                         bool hasWidth) {
        Declare<BandLimitedOscillator> declared(name, description, wave, hasWidth);
        declared.addition()
            .argument("frequency", Arg::Number, "The first frequency, in hertz.")
            .signalInlet("frequency", "Cycles per second. A negative frequency runs backward.");
        if (hasWidth)
            declared.argument("width", Arg::Number, "The first width; 0.5 if left out.")
                .signalInlet("width", "The share of each cycle that is high, from 0 to 1.");
        return declared
            .signalInlet("sync", "Restarts the cycle when a phasor~ here wraps, or any signal rises through zero.")
            .inlet("phase", "The place in the cycle.")
            .on<&BandLimitedOscillator::jump>("float", "Jumps to a phase, from 0 to 1.")
            .signalOutlet("out", "The wave, from about -1 to 1, 32 samples late.");
    }

    void process(const dsp::Block& block) override {
        for (int channel = 0; LineOscillator & oscillator : oscillators_) {
            oscillator.process({.hertz = block.in(0, channel),
                                .split = hasWidth_ ? block.in(1, channel) : std::span<const float>(),
                                .sync = block.in(hasWidth_ ? 2 : 1, channel)},
                               sampleRate_, block.out(0, channel));
            ++channel;
        }
    }

private:
    void prepare(BlockPlan& plan) override {
        sampleRate_ = plan.format.sampleRate;
        oscillators_.resize(static_cast<std::size_t>(plan.outputChannels), oscillators_.front());
    }

    void jump(double phase) {
        for (LineOscillator& oscillator : oscillators_)
            oscillator.jump(dsp::withinCycle(phase));
    }

    bool hasWidth_;
    double sampleRate_ = 0;
    std::vector<LineOscillator> oscillators_;
};

} // namespace

void addBandLimitedOscillators(Registry& registry) {
    registry.add(BandLimitedOscillator::declare("saw~", "Plays a falling sawtooth wave that does not alias.",
                                                LineOscillator::saw, false));
    registry.add(BandLimitedOscillator::declare("square~", "Plays a square or pulse wave that does not alias.",
                                                LineOscillator::square, true));
    registry.add(BandLimitedOscillator::declare("tri~", "Plays a triangle wave that does not alias.",
                                                LineOscillator::triangle, false));
}

} // namespace cordage::objects
