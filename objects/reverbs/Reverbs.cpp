#include "core/dsp/Units.h"
#include "core/engine/object/BlockObject.h"
#include "core/engine/object/Declare.h"
#include "core/engine/object/Registry.h"
#include "objects/Families.h"
#include "objects/filters/TunedFilter.h"
#include "objects/reverbs/DelayNetwork.h"

#include <algorithm>
#include <cmath>

namespace cordage::objects {
namespace {

// The lengths are chosen so that levels and decay times come close to those measured on Pd's reverberators.
constexpr std::array longEarlyDelays{44.9, 26.3, 15.7, 9.1, 5.3, 2.9};
constexpr std::array fourLines{56.9, 64.3, 73.7, 83.9};
constexpr std::array shortEarlyDelays{6.1, 3.7, 2.3, 1.3};
constexpr std::array sixteenLines{10.7, 13.1, 16.3, 19.9, 24.1, 29.3,  35.9,  43.1,
                                  50.9, 60.1, 70.3, 81.7, 93.7, 106.9, 120.7, 135.7};
constexpr DelayNetwork::Design smallNetwork{longEarlyDelays, fourLines, true};
constexpr DelayNetwork::Design largeNetwork{shortEarlyDelays, sixteenLines, false};

/// NaN gives 0.
double percentage(double number) {
    return std::min(std::max(0.0, number), 100.0) / 100;
}

/// A gain that moves to each new value in a straight line, so as not to click.
class GainGlide {
public:
    void aim(double target) {
        target_ = static_cast<float>(target);
        secondsLeft_ = heard_ ? 0.04F : 0;
    }

    DelayNetwork::Chunk next(std::size_t frames, float secondsPerSample) {
        const float seconds = static_cast<float>(frames) * secondsPerSample;
        const float from = heard_ ? value_ : target_;
        value_ = secondsLeft_ > seconds ? from + (target_ - from) * seconds / secondsLeft_ : target_;
        secondsLeft_ = std::max(secondsLeft_ - seconds, 0.0F);
        heard_ = true;
        const float step = (value_ - from) / static_cast<float>(frames);
        DelayNetwork::Chunk gains;
        for (int i = 0; i < dsp::tickSize; ++i)
            gains[static_cast<std::size_t>(i)] = from + step * static_cast<float>(i);
        return gains;
    }

private:
    float value_ = 0;
    float target_ = 0;
    float secondsLeft_ = 0;
    bool heard_ = false;
};

/// Runs a DelayNetwork for each channel.
class Reverb : public BlockObject {
public:
    Reverb(const Setup& setup, const DelayNetwork::Design& design) : BlockObject(setup), design_(design) {}

    void process(const dsp::Block& block) override {
        const std::size_t count = networks_.front().chunkSize();
        const auto secondsPerSample = static_cast<float>(1 / format_.sampleRate);
        const DelayNetwork::Damping damping{static_cast<float>(std::min(crossover_ * radiansPerHertz(format_), 1.0)),
                                            static_cast<float>(damping_)};
        for (std::size_t first = 0; first < static_cast<std::size_t>(block.frames); first += count) {
            const DelayNetwork::Chunk level = level_.next(count, secondsPerSample);
            const DelayNetwork::Chunk feedback = feedback_.next(count, secondsPerSample);
            for (int channel = 0; DelayNetwork & network : networks_) {
                std::array<DelayNetwork::Chunk, 2> in{};
                for (int side = 0; side < (inlets()[1]->isSignal ? 2 : 1); ++side)
                    std::copy_n(&block.in(side, channel)[first], count, in[static_cast<std::size_t>(side)].begin());
                const auto wet = network.process(in[0], in[1], feedback, damping);
                for (int port = 0; const DelayNetwork::Chunk& signal : wet.first(outlets().size()))
                    std::transform(signal.data(), signal.data() + count, level.begin(),
                                   &block.out(port++, channel)[first], std::multiplies());
                ++channel;
            }
        }
    }

protected:
    void setGain(double gain) { level_.aim(gain); }
    void setLevel(double decibels) { setGain(dsp::decibelsToAmplitude(std::max(0.0, decibels))); }
    void setLiveness(double percent) { feedback_.aim(percentage(percent)); }
    void setCrossover(double hertz) { crossover_ = hertz >= 1 ? hertz : 3000; }
    void setDamping(double percent) { damping_ = percentage(percent); }
    void clear() { std::ranges::for_each(networks_, &DelayNetwork::clear); }

private:
    void prepare(BlockPlan& plan) override {
        const auto channels = static_cast<std::size_t>(plan.outputChannels);
        if (plan.format != format_)
            networks_.clear();
        format_ = plan.format;
        if (networks_.size() != channels)
            networks_.resize(channels, DelayNetwork(design_, format_));
    }

    DelayNetwork::Design design_;
    dsp::Format format_;
    std::vector<DelayNetwork> networks_;
    GainGlide level_;
    GainGlide feedback_;
    double crossover_ = 0;
    double damping_ = 0;
};

class MonoReverb : public Reverb {
public:
    explicit MonoReverb(const Setup& setup) : Reverb(setup, smallNetwork) {}

    static Class declare() {
        return Declare<MonoReverb>("rev1~", "A plain reverberator with one input and one output.")
            .addition()
            .signalInlet("in", "The dry sound.")
            .inlet("sustain", "How long it rings. It starts at 0, which is silent.")
            .on<&MonoReverb::setSustain>("float",
                                         "100 rings for ever; each 2 below that loses a decibel a second more.")
            .inlet("clear", "Takes a bang.")
            .on<&MonoReverb::clear>("anything", "Silences the tail at once.")
            .signalOutlet("out", "The reverberation.");
    }

private:
    void setSustain(double decibels) {
        constexpr double secondsPerPass = 0.07;
        const double shortfall = 100 - 100 * percentage(decibels);
        setLiveness(100 * std::pow(10, -shortfall / 2 * secondsPerPass / 20));
        // A longer tail gathers more sound, so it is made quieter.
        setGain(decibels > 0 ? 0.14 + 0.0145 * shortfall : 0);
    }
};

class QuadReverb : public Reverb {
public:
    QuadReverb(const Setup& setup, const DelayNetwork::Design& design) : Reverb(setup, design) {
        setLevel(setup.number(0));
        setLiveness(setup.number(1));
        setCrossover(setup.number(2));
        setDamping(setup.number(3));
    }

    static Class declareSmall() {
        return withControls(
            Declare<QuadReverb>("rev2~", "A small reverberator with one input and four outputs.", smallNetwork)
                .signalInlet("in", "The dry sound."));
    }

    static Class declareLarge() {
        return withControls(
            Declare<QuadReverb>("rev3~", "A dense reverberator with two inputs and four outputs.", largeNetwork)
                .signalInlet("left", "The left side of the dry sound.")
                .signalInlet("right", "The right side of the dry sound."));
    }

private:
    static Class withControls(Declare<QuadReverb>& declaration) {
        return declaration.addition()
            .argument("level", Arg::Number, "The first level, in decibels. The default of 0 is silent.")
            .argument("liveness", Arg::Number, "The first liveness.")
            .argument("crossover", Arg::Number, "The first crossover. The default is 3000.")
            .argument("damping", Arg::Number, "The first damping.")
            .inlet("level", "The output level, in decibels: 100 is unit gain.")
            .on<&QuadReverb::setLevel>("float", "Glides to a level.")
            .inlet("liveness", "The feedback, in percent: 80 dies in two seconds, 90 in four, and 100 never.")
            .on<&QuadReverb::setLiveness>("float", "Glides to a liveness.")
            .inlet("crossover", "The frequency above which damping acts, in hertz.")
            .on<&QuadReverb::setCrossover>("float", "Sets the crossover.")
            .inlet("damping", "How much of the feedback is lost above the crossover, in percent.")
            .on<&QuadReverb::setDamping>("float", "Sets the damping.")
            .signalOutlet("first", "The reverberation, for the left or front left.")
            .signalOutlet("second", "Another mixture of it, for the right or front right.")
            .signalOutlet("third", "A third mixture, for the rear left.")
            .signalOutlet("fourth", "A fourth mixture, for the rear right.");
    }
};

} // namespace

void addReverbs(Registry& registry) {
    registry.beginFamily("reverbs");
    registry.add(MonoReverb::declare());
    registry.add(QuadReverb::declareSmall());
    registry.add(QuadReverb::declareLarge());
}

} // namespace cordage::objects
