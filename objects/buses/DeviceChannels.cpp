#include "core/dsp/Vector.h"
#include "core/engine/Engine.h"
#include "core/engine/object/BlockObject.h"
#include "core/engine/object/Name.h"
#include "core/engine/object/UnusedChannels.h"
#include "core/engine/signal/SignalEngine.h"
#include "objects/buses/Buses.h"
#include "objects/buses/ChannelCount.h"

#include <algorithm>
#include <utility>

namespace cordage::objects {
namespace {

/// What adc~ and dac~ share: each port stands for a channel of the device, and any further channels of its cord for
/// the ones that follow.
class DevicePorts : public BlockObject {
public:
    DevicePorts(const Setup& setup, AtomSpan numbers) : BlockObject(setup), signals_(engine().signals()) {
        firstChannels_ = numbers.empty() ? std::vector{0, 1} : std::vector<int>(numbers.size());
        assign(numbers);
    }

protected:
    /// Users count channels from 1.
    void assign(AtomSpan numbers) {
        for (std::size_t port = 0; port < std::min(numbers.size(), firstChannels_.size()); ++port)
            firstChannels_[port] = std::min(toInt(numbers[port].number()), 1 << 30) - 1;
    }

    void prepare(BlockPlan& plan) override {
        if (plan.format.blockSize != dsp::tickSize)
            error("this works only in blocks of {} samples; pass the signal through inlet~ or outlet~", dsp::tickSize);
    }

    int portCount() const { return static_cast<int>(firstChannels_.size()); }
    int firstChannel(std::size_t port) const { return firstChannels_[port]; }
    /// -1, which no device has, if the block does not fit the device's.
    int deviceChannel(const dsp::Block& block, int port, int channel) const {
        return block.frames == dsp::tickSize ? firstChannels_[static_cast<std::size_t>(port)] + channel : -1;
    }
    const SignalEngine& device() const { return signals_; }

private:
    const SignalEngine& signals_;
    std::vector<int> firstChannels_;
};

class AudioInput : public DevicePorts {
public:
    explicit AudioInput(const Setup& setup)
        : DevicePorts(setup, setup.flag("-m") ? AtomSpan(&channelOne, 1) : setup.arguments),
          isMultichannel_(setup.flag("-m").has_value()) {
        repeatOutlet(0, static_cast<std::size_t>(portCount()));
        if (isMultichannel_)
            choose(setup.arguments);
    }

    static Class declare() {
        return Declare<AudioInput>("adc~", "Brings in sound from the audio device.")
            .flag("-m", "Gives one multichannel outlet. The arguments are then a count of channels and the first one.")
            .argument("channels", Arg::Rest, "A channel, counted from 1, for each outlet. The default is 1 and 2.")
            .inlet("control", "Takes a new choice of channels.")
            .on<&AudioInput::choose>("set channels", "Replaces the arguments.")
            .signalOutlet("in", "The channel's sound, or silence if the device has no such channel.");
    }

    void process(const dsp::Block& block) override {
        for (int port = 0; port < portCount(); ++port) {
            for (int channel = 0; channel < block.outputChannels; ++channel) {
                const std::span<const float> in = device().input(deviceChannel(block, port, channel));
                if (in.empty())
                    std::ranges::fill(block.out(port, channel), 0.0F);
                else
                    std::copy_n(in.data(), in.size(), block.out(port, channel).data());
            }
        }
    }

private:
    static constexpr Atom channelOne = 1;

    void choose(AtomSpan numbers) {
        assign(after(numbers, isMultichannel_ ? 1 : 0));
        const int width = isMultichannel_ ? channelCount(*this, atomAt(numbers, 0).number(), 2) : 1;
        if (std::exchange(width_, width) != width)
            rewire();
    }

    void prepare(BlockPlan& plan) override {
        DevicePorts::prepare(plan);
        plan.outputChannels = width_;
    }

    bool isMultichannel_;
    int width_ = 1;
};

class AudioOutput : public DevicePorts {
public:
    explicit AudioOutput(const Setup& setup) : DevicePorts(setup, setup.arguments) {
        repeatInlet(1, static_cast<std::size_t>(portCount() - 1));
    }

    static Class declare() {
        return Declare<AudioOutput>("dac~", "Plays signals on the audio device. Boxes that share a channel are added.")
            .argument("channels", Arg::Rest, "A channel, counted from 1, for each inlet. The default is 1 and 2.")
            .signalInlet("first", "Sound for the first channel named. A multichannel cord also fills those after it.")
            .on<&AudioOutput::assign>("set channels", "Sends the inlets to other channels.")
            .signalInlet("next", "Sound for the next channel named.");
    }

    void connect(Wiring& wiring) override {
        widths_.clear();
        for (std::size_t port = 0; port < wiring.inputCount(); ++port) {
            const std::size_t given = wiring.cords(port).size();
            widths_.push_back(std::max(static_cast<int>(given), 1));
            // Patches name channels that a smaller device lacks, or channel 0 for none, on purpose.
            const int room = std::max(engine().settings().outputChannels - firstChannel(port), 0);
            if (given > 1 && firstChannel(port) >= 0)
                warnOfUnusedChannels(*this, port, given, static_cast<std::size_t>(room));
        }
        DevicePorts::connect(wiring);
    }

    void process(const dsp::Block& block) override {
        for (int port = 0; const int width : widths_) {
            for (int channel = 0; channel < width; ++channel)
                dsp::accumulate(device().output(deviceChannel(block, port, channel)), block.in(port, channel));
            ++port;
        }
    }

private:
    void prepare(BlockPlan& plan) override {
        DevicePorts::prepare(plan);
        plan.writes(nameIn(*this, Symbol("dac~")));
    }

    /// How many channels each inlet really has: a Block repeats those of a narrow one.
    std::vector<int> widths_;
};

} // namespace

void addDeviceChannels(Registry& registry) {
    registry.add(AudioInput::declare());
    registry.add(AudioOutput::declare());
}

} // namespace cordage::objects
