#include "core/engine/Engine.h"
#include "core/engine/object/KernelObject.h"
#include "objects/instruments/Instruments.h"
#include "objects/instruments/Limits.h"

#include <array>

namespace cordage::objects {
namespace {

using dsp::Value;

struct PinkStreams : Service {
    int used = 0;
};

class PinkNoise : public KernelObject {
public:
    explicit PinkNoise(const Setup& setup)
        : KernelObject(setup, {.outputs = 1, .slots = SlotCount, .define = define}),
          channels_(countArgument(setup.number(0), 1, mostChannels, "channels")) {
        seed(--engine().service<PinkStreams>().used);
    }

    static Class declare() {
        return Declare<PinkNoise>("pink~", "Makes pink noise, which has the same power in every octave.")
            .addition()
            .argument("channels", Arg::Number, "How many unrelated channels; 1 if not given.")
            .inlet("control", "Takes the seed.")
            .on<&PinkNoise::seed>("seed number", "Restarts the noise. Equal seeds give equal samples.")
            .signalOutlet("out", "The noise, at an RMS level of 0.2.");
    }

private:
    static constexpr int mostChannels = 64;
    struct Pole {
        double feedback, gain;
    };
    /// Low-pass filters two octaves apart. Their gains, and the two in define(), are a least-squares fit to 1/f in
    /// power.
    static constexpr std::array<Pole, 7> poles{{{0.9997, 0.0023366},
                                                {0.998801, 0.0033159},
                                                {0.995212, 0.0058479},
                                                {0.980983, 0.0118126},
                                                {0.926075, 0.0226896},
                                                {0.735503, 0.0456383},
                                                {0.292644, 0.0537738}}};
    enum Slot { Stream, Counter, LastWhite, FirstPole, SlotCount = FirstPole + 7 };

    void seed(int number) {
        for (int slot = 0; slot < SlotCount; ++slot)
            set(slot, 0);
        // The product has to be a whole number that a float holds.
        for (int channel = 0; channel < channels_; ++channel)
            setInChannel(channel, Stream, (number & 0x3FFFF) * mostChannels + channel);
    }

    static Value scramble(Value bits, std::int32_t multiplier) {
        const Value high = bitAnd(shiftRight(bits, Value::integer(16)), Value::integer(0xFFFF));
        return integerMultiply(bitXor(bits, high), Value::integer(multiplier));
    }

    /// Hashing a counter with the stream's number keeps the channels unrelated, though their state is the same.
    static Value white(dsp::Trace& trace) {
        const Value key = scramble(scramble(toInteger(trace.parameter(Stream)), 0x2C1B3C6D), 0x297A2D39);
        const Value counter = trace.congruential(Counter, 1664525, 1013904223);
        return fromInteger(scramble(scramble(bitXor(counter, key), 0x2C1B3C6D), 0x297A2D39)) * 0x1p-31;
    }

    static void define(dsp::Trace& trace) {
        const Value noise = white(trace);
        Value sum = mulAdd(noise, 0.0325656, trace.delayed(LastWhite, noise) * 0.0106251);
        int slot = FirstPole;
        for (const Pole& pole : poles)
            sum = mulAdd(trace.onePole(slot++, noise, pole.feedback), pole.gain, sum);
        trace.output(0, sum);
    }

    int channels_;
};

} // namespace

void addPinkNoise(Registry& registry) {
    registry.add(PinkNoise::declare());
}

} // namespace cordage::objects
