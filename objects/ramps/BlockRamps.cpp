#include "core/engine/object/KernelObject.h"
#include "objects/ramps/Ramps.h"

#include <algorithm>
#include <limits>
#include <utility>

namespace cordage::objects {
namespace {

class SteadySignal : public SignalObject {
public:
    explicit SteadySignal(const Setup& setup)
        : SignalObject(setup), channels_(std::max<std::size_t>(setup.arguments.size(), 1), dsp::NodeState(1)) {
        repeatInlet(0, channels_.size());
        for (std::size_t channel = 0; channel < channels_.size(); ++channel)
            hold({channel}, setup.number(channel));
    }

    static Class declare() {
        return Declare<SteadySignal>("sig~", "Turns a number into a steady signal.")
            .argument("values", Arg::Rest, "The first value. With several, each has a channel and an inlet.")
            .inlet("value", "The value of one channel.")
            .on<&SteadySignal::hold>("float", "Takes effect from the start of the next block.")
            .signalOutlet("out", "The value, in every sample.");
    }

    void connect(Wiring& wiring) override {
        dsp::Signal signal;
        for (dsp::NodeState& channel : channels_)
            signal.push_back(wiring.graph().addNumber(channel, static_cast<const Object*>(this)));
        wiring.output(0, std::move(signal));
    }

private:
    void hold(Inlet inlet, double value) { channels_[inlet.index].set(0, static_cast<float>(value)); }

    std::vector<dsp::NodeState> channels_;
};

/// Each sample is reckoned from the start of the ramp, so no error gathers, and a ramp that lasts for hours, as in a
/// sampler, is precise in the part that is heard.
class BlockRamp : public KernelObject {
public:
    explicit BlockRamp(const Setup& setup)
        : KernelObject(setup, {.outputs = 1, .slots = SlotCount, .define = define}) {}

    static Class declare() {
        return Declare<BlockRamp>("line~", "Glides to a target in a straight line, starting and ending between blocks.")
            .inlet("target", "The value to go to. A list gives the target and then the time.")
            .on<&BlockRamp::start>("float", "Starts a ramp, or jumps if no time has been given.")
            .on("stop", "Stays at the present value.", [](BlockRamp& self) { self.jump(self.present()); })
            .numberInlet<&BlockRamp::milliseconds_>("time", "How long the next ramp lasts, in milliseconds.")
            .signalOutlet("out", "The ramp.");
    }

private:
    enum Slot { Start, Step, Target, NegativeLength, Remaining, SlotCount };

    double present() const {
        const int remaining = getInteger(Remaining);
        return remaining == 0 ? get(Target) : get(Start) - (remaining + getInteger(NegativeLength)) * get(Step);
    }

    void jump(double value) {
        set(Target, value);
        setInteger(Remaining, 0);
    }

    void start(double target) {
        const double milliseconds = std::exchange(milliseconds_, 0);
        const double from = present();
        jump(usableLevel(target));
        if (!(milliseconds > 0))
            return;
        const dsp::Format local = format();
        const int blocks = toInt(milliseconds * local.sampleRate / (1000.0 * local.blockSize));
        const int samples = std::clamp(blocks, 1, std::numeric_limits<int>::max() / local.blockSize) * local.blockSize;
        set(Start, from);
        set(Step, (get(Target) - from) / samples);
        setInteger(NegativeLength, -samples);
        setInteger(Remaining, samples);
    }

    static void define(dsp::Trace& trace) {
        const dsp::Value length = trace.parameter(NegativeLength);
        const dsp::Value elapsed = fromInteger(integerAdd(trace.countdown(Remaining), length)); // negative too
        const dsp::Value ramp = mulAdd(elapsed, -trace.parameter(Step), trace.parameter(Start));
        trace.output(0, ifLess(fromInteger(length), elapsed, ramp, trace.parameter(Target)));
    }

    double milliseconds_ = 0;
};

class SampleAndHold : public KernelObject {
public:
    explicit SampleAndHold(const Setup& setup)
        : KernelObject(setup, {.inputs = 2, .outputs = 1, .slots = SlotCount, .define = define}) {}

    static Class declare() {
        return Declare<SampleAndHold>("samphold~", "Takes a sample of one signal each time another one falls.")
            .signalInlet("in", "The signal to sample.")
            .on("set value", "Replaces the value that is being held.",
                [](SampleAndHold& self, double value) { self.set(Held, value); })
            .on<&SampleAndHold::reset>("reset previous", "Sets what the next trigger sample is compared with. With no "
                                                         "number, a sample is taken at once.")
            .signalInlet("trigger", "Any fall, such as the wrap of a phasor~, takes a sample.")
            .signalOutlet("out", "The latest sample taken.");
    }

private:
    enum Slot { Held, LastTrigger, SlotCount };

    void reset(AtomSpan previous) {
        constexpr double highest = 0x1p64; // state beyond this would be flushed
        const bool given = !previous.empty() && previous[0].isNumber();
        set(LastTrigger, given ? std::clamp(previous[0].number(), -highest, highest) : highest);
    }

    static void define(dsp::Trace& trace) {
        const dsp::Value trigger = trace.input(1);
        trace.output(0, trace.holdUnlessLess(Held, trace.input(0), trigger, trace.delayed(LastTrigger, trigger)));
    }
};

} // namespace

void addBlockRamps(Registry& registry) {
    registry.add(SteadySignal::declare());
    registry.add(BlockRamp::declare());
    registry.add(SampleAndHold::declare());
}

} // namespace cordage::objects
