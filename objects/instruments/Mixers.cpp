#include "core/engine/object/KernelObject.h"
#include "objects/instruments/Instruments.h"
#include "objects/instruments/Limits.h"

#include <array>
#include <cmath>
#include <numbers>
#include <numeric>

namespace cordage::objects {
namespace {

using dsp::Value;

/// A kernel whose settings glide, so that moving a fader makes no clicks.
class GlidingKernel : public KernelObject {
protected:
    using KernelObject::KernelObject;
    static constexpr int slotsPerSetting = 3;

    void glideTo(int setting, double value) { set(setting * slotsPerSetting, value); }
    void startAt(int setting, double value) {
        glideTo(setting, value);
        set(setting * slotsPerSetting + 1, value);
    }

    /// It is the distance still to go that decays, so the setting arrives exactly.
    static Value glide(dsp::Trace& trace, int setting) {
        constexpr double timeConstant = 0.003;
        const int slot = setting * slotsPerSetting;
        const Value target = trace.parameter(slot);
        return target + trace.onePole(slot + 2, trace.delayed(slot + 1, target) - target,
                                      std::exp(-1 / (timeConstant * trace.format().sampleRate)));
    }

    /// 1 at 0 and exactly 0 at 1. Its square and that of the opposite fade add up to 1.
    static Value fadeOut(Value fraction) { return ifLess(fraction, 1, cosine(fraction * 0.25), 0); }
};

class Panner : public GlidingKernel {
public:
    explicit Panner(const Setup& setup)
        : GlidingKernel(setup, {.inputs = 2, .outputs = 2, .slots = slotsPerSetting, .define = define}) {
        startAt(0, heldTo(setup.number(0), -1, 1));
    }

    static Class declare() {
        return Declare<Panner>("pan~", "Places a sound between left and right, at constant power.")
            .addition()
            .argument("position", Arg::Number, "The first position.")
            .signalInlet("in", "The sound.")
            .signalInlet("position", "-1 is left, 0 the middle and 1 right. A signal is added to the last number.")
            .on("float", "Glides to a position.",
                [](Panner& self, double position) { self.glideTo(0, heldTo(position, -1, 1)); })
            .signalOutlet("left", "The left side.")
            .signalOutlet("right", "The right side.");
    }

private:
    static void define(dsp::Trace& trace) {
        const Value fraction = clamp(mulAdd(trace.input(1) + glide(trace, 0), 0.5, 0.5), 0, 1);
        trace.output(0, trace.input(0) * fadeOut(fraction));
        trace.output(1, trace.input(0) * fadeOut(1 - fraction));
    }
};

class CrossFader : public GlidingKernel {
public:
    explicit CrossFader(const Setup& setup)
        : GlidingKernel(setup, {.inputs = 3,
                                .outputs = 1,
                                .slots = slotsPerSetting,
                                .define = setup.flag("-linear") ? linear : constantPower}) {
        startAt(0, heldTo(setup.number(0), 0, 1));
    }

    static Class declare() {
        return Declare<CrossFader>("xfade~", "Fades from one sound to another, at constant power.")
            .addition()
            .flag("-linear", "Makes the gains add up to 1 instead, which suits two versions of one sound.")
            .argument("mix", Arg::Number, "The first mix.")
            .signalInlet("first", "What is heard at 0.")
            .signalInlet("second", "What is heard at 1.")
            .signalInlet("mix", "From 0 to 1. A signal is added to the last number.")
            .on("float", "Glides to a mix.", [](CrossFader& self, double mix) { self.glideTo(0, heldTo(mix, 0, 1)); })
            .signalOutlet("out", "The blend.");
    }

private:
    static Value mixOf(dsp::Trace& trace) { return clamp(trace.input(2) + glide(trace, 0), 0, 1); }
    static void linear(dsp::Trace& trace) {
        const Value mix = mixOf(trace);
        trace.output(0, mulAdd(trace.input(0), 1 - mix, trace.input(1) * mix));
    }
    static void constantPower(dsp::Trace& trace) {
        const Value mix = mixOf(trace);
        trace.output(0, mulAdd(trace.input(0), fadeOut(mix), trace.input(1) * fadeOut(1 - mix)));
    }
};

class Mixer : public GlidingKernel {
public:
    explicit Mixer(const Setup& setup) : Mixer(setup, countArgument(setup.number(0), 2, mostStrips, "inputs")) {}

    static Class declare() {
        return Declare<Mixer>("mix~", "Mixes sounds to stereo, each with its own gain, position, mute and solo.")
            .addition()
            .argument("inputs", Arg::Number, "How many sounds, up to 64; 2 if not given.")
            .signalInlet("in", "A sound. Messages count these inlets from 1, and every change glides.")
            .on("gain input factor", "Multiplies an input; 1 at first.",
                [](Mixer& self, int input, double gain) { self.change(input, &Strip::gain, heldTo(gain, 0, 1000)); })
            .on("pan input position", "Places an input from -1, left, to 1, right, at constant power.",
                [](Mixer& self, int input, double pan) { self.change(input, &Strip::pan, heldTo(pan, -1, 1)); })
            .on("mute input on", "Silences an input, or lets it be heard again.",
                [](Mixer& self, int input, double on) { self.change(input, &Strip::mute, on); })
            .on("solo input on", "While any inputs are solo, the others are silent.",
                [](Mixer& self, int input, double on) { self.change(input, &Strip::solo, on); })
            .on<&Mixer::setMaster>("master factor", "Multiplies the whole mix; 1 at first.")
            .signalOutlet("left", "The left side.")
            .signalOutlet("right", "The right side.");
    }

private:
    static constexpr int mostStrips = 64;
    struct Strip {
        double gain = 1, pan = 0, mute = 0, solo = 0;
    };
    /// A kernel's context must outlive it, and be the same for mixers of one size.
    static constexpr auto sizes = [] {
        std::array<int, mostStrips + 1> all{};
        std::iota(all.begin(), all.end(), 0);
        return all;
    }();

    Mixer(const Setup& setup, int count)
        : GlidingKernel(setup, {.inputs = count,
                                .outputs = 2,
                                .slots = 2 * count * slotsPerSetting,
                                .define = define,
                                .context = &sizes[static_cast<std::size_t>(count)]}),
          strips_(static_cast<std::size_t>(count)) {
        repeatInlet(0, strips_.size());
        for (int setting = 0; setting < 2 * count; ++setting)
            startAt(setting, std::sin(std::numbers::pi / 4));
    }

    static void define(dsp::Trace& trace) {
        for (int side = 0; side < 2; ++side) {
            Value sum = trace.input(0) * glide(trace, side);
            for (int input = 1; input < trace.context<int>(); ++input)
                sum = mulAdd(trace.input(input), glide(trace, 2 * input + side), sum);
            trace.output(side, sum);
        }
    }

    void change(int input, double Strip::*setting, double value) {
        if (input < 1 || input > std::ssize(strips_))
            return error("there is no input {}; they are numbered 1 to {}", input, strips_.size());
        strips_[static_cast<std::size_t>(input - 1)].*setting = value;
        update();
    }

    void setMaster(double gain) {
        master_ = heldTo(gain, 0, 1000);
        update();
    }

    void update() {
        const bool anySolo = std::ranges::any_of(strips_, [](const Strip& strip) { return strip.solo != 0; });
        int setting = 0;
        for (const Strip& strip : strips_) {
            const double gain = strip.mute != 0 || (anySolo && strip.solo == 0) ? 0 : strip.gain * master_;
            glideTo(setting++, gain * std::sin((1 - strip.pan) * std::numbers::pi / 4));
            glideTo(setting++, gain * std::sin((1 + strip.pan) * std::numbers::pi / 4));
        }
    }

    std::vector<Strip> strips_;
    double master_ = 1;
};

} // namespace

void addMixers(Registry& registry) {
    registry.add(Panner::declare());
    registry.add(CrossFader::declare());
    registry.add(Mixer::declare());
}

} // namespace cordage::objects
