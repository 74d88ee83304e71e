#include "core/engine/object/SignalObject.h"
#include "core/engine/object/UnusedChannels.h"
#include "objects/buses/Buses.h"
#include "objects/buses/ChannelCount.h"

namespace cordage::objects {
namespace {

class SnakeIn : public SignalObject {
public:
    explicit SnakeIn(const Setup& setup) : SignalObject(setup) {
        repeatInlet(0, static_cast<std::size_t>(channelCount(*this, setup.number(0), 2)));
    }

    static Class declare() {
        return Declare<SnakeIn>("snake~ in", "Gathers several signals into one multichannel cord.")
            .alias("snake~")
            .alias("snake_in~")
            .argument("channels", Arg::Number, "How many inlets there are. The default is 2.")
            .signalInlet("channel", "One channel. Of a multichannel cord, only the first is taken.")
            .signalOutlet("all", "The inlets' signals, from left to right.");
    }

    void connect(Wiring& wiring) override {
        dsp::Signal all;
        for (std::size_t inlet = 0; inlet < wiring.inputCount(); ++inlet) {
            warnOfUnusedChannels(*this, inlet, wiring.input(inlet).size(), 1);
            all.push_back(wiring.input(inlet).front());
        }
        wiring.output(0, std::move(all));
    }
};

class SnakeOut : public SignalObject {
public:
    explicit SnakeOut(const Setup& setup) : SignalObject(setup) {
        repeatOutlet(0, static_cast<std::size_t>(channelCount(*this, setup.number(0), 2)));
    }

    static Class declare() {
        return Declare<SnakeOut>("snake~ out", "Splits a multichannel cord into separate signals.")
            .alias("snake_out~")
            .argument("channels", Arg::Number, "How many outlets there are. The default is 2.")
            .signalInlet("all", "The signal to split.")
            .signalOutlet("channel", "One channel, or silence if the input has too few.");
    }

    void connect(Wiring& wiring) override {
        const dsp::Signal& all = wiring.input(0);
        warnOfUnusedChannels(*this, 0, all.size(), wiring.outputCount());
        for (std::size_t channel = 0; channel < all.size() && channel < wiring.outputCount(); ++channel)
            wiring.output(channel, {all[channel]});
    }
};

class SnakeStereo : public SignalObject {
public:
    using SignalObject::SignalObject;

    static Class declare() {
        return Declare<SnakeStereo>("snake~ stereo",
                                    "Makes a stereo cord, whether the sound comes in one cord or two. Pd lacks it.")
            .signalInlet("left", "The left side, or a stereo cord.")
            .signalInlet("right", "The right side. It is added to that of a stereo cord.")
            .signalOutlet("both", "Always two channels.");
    }

    void connect(Wiring& wiring) override {
        const dsp::Signal& left = wiring.input(0);
        const dsp::Signal& right = wiring.input(1);
        warnOfUnusedChannels(*this, 0, left.size(), 2);
        warnOfUnusedChannels(*this, 1, right.size(), 1);
        const Object* owner = this;
        wiring.output(0, {left[0], left.size() > 1 ? wiring.graph().addSum({left[1], right[0]}, owner) : right[0]});
    }
};

} // namespace

void addSnakes(Registry& registry) {
    registry.add(SnakeIn::declare());
    registry.add(SnakeOut::declare());
    registry.add(SnakeStereo::declare());
}

} // namespace cordage::objects
