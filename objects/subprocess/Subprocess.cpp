#include "core/engine/object/BlockObject.h"
#include "core/engine/object/Declare.h"
#include "core/engine/object/Registry.h"
#include "objects/Families.h"
#include "objects/buses/ChannelCount.h"
#include "objects/subprocess/InnerEngine.h"

#include <algorithm>

namespace cordage::objects {
namespace {

/// The inner engine sends messages, which may not happen while a block is computed. So process() only exchanges
/// samples with a ring of ticks, and a clock then has the inner engine catch up.
class Subprocess : public BlockObject {
public:
    explicit Subprocess(const Setup& setup) : BlockObject(setup), settings_(engine().settings()) {
        const auto number = [&](std::string_view flag, double fallback) {
            const auto values = setup.flag(flag);
            return values ? atomAt(*values, 0).number() : fallback;
        };
        settings_.inputChannels = channelCount(*this, number("-ninsig", 2), 0);
        settings_.outputChannels = channelCount(*this, number("-noutsig", 2), 0);
        settings_.threads = 1;
        rate_ = std::clamp(toInt(number("-sr", 0)), 0, 1 << 22);
        fifo_ = static_cast<std::size_t>(std::clamp(toInt(number("-fifo", 5)), 1, 1024));
        repeatInlet(1, static_cast<std::size_t>(std::max(settings_.inputChannels - 1, 0)));
        repeatOutlet(1, static_cast<std::size_t>(settings_.outputChannels));
    }

    static Class declare() {
        return Declare<Subprocess>("pd~", "Runs another patch in an engine of its own, with names of its own.")
            .addition()
            .flag("-ninsig count", "How many signals go in (2).")
            .flag("-noutsig count", "How many signals come out (2).")
            .flag("-fifo blocks", "The delay of a round trip, in blocks of 64 samples (5).")
            .flag("-sr hertz", "The rate that the inner patch is told it has. Nothing is resampled.")
            .flag("-pddir folder", "Has no effect, since no other program is started.")
            .flag("-scheddir folder", "Has no effect either.")
            .signalInlet("first", "Channel 1 of the inner [adc~], and messages.")
            .on<&Subprocess::control>("pd~ command",
                                      "'start FILE' opens a patch with no window, and takes the flags -path FOLDER and "
                                      "-send MESSAGE. Its time moves only while DSP is on out here. 'stop' closes it.")
            .on<&Subprocess::forward>("anything",
                                      "The first word names a receiver in the inner patch, which gets the rest.")
            .signalInlet("next", "One for each further channel of the inner [adc~].")
            .outlet("messages", "What the inner patch sends to [stdout].")
            .signalOutlet("out", "One for each channel of the inner [dac~].");
    }

    void process(const dsp::Block& block) override {
        for (std::size_t done = 0; done < static_cast<std::size_t>(block.frames);) {
            Tick& tick = ticks_[frames_ / tickSize % ticks_.size()];
            const std::size_t offset = frames_ % tickSize;
            const std::size_t count = std::min(static_cast<std::size_t>(block.frames) - done, tickSize - offset);
            const auto stretch = [&](std::vector<float>& samples, int channel) {
                return std::span(samples).subspan(static_cast<std::size_t>(channel) * tickSize + offset, count);
            };
            for (int channel = 0; channel < settings_.inputChannels; ++channel)
                std::ranges::copy(block.in(channel).subspan(done, count), stretch(tick.input, channel).begin());
            for (int channel = 0; channel < settings_.outputChannels; ++channel)
                std::ranges::copy(stretch(tick.output, channel), block.out(channel).subspan(done).begin());
            done += count;
            frames_ += count;
        }
        due_.setAfter(0);
    }

private:
    static constexpr std::size_t tickSize = dsp::tickSize;

    /// The output is heard when the ring next comes round, as the input is replaced.
    struct Tick {
        std::vector<float> input, output;
    };

    void prepare(BlockPlan& plan) override {
        plan.inputChannels = plan.outputChannels = 1;
        plan.setsClocks();
        const std::size_t count = std::max(fifo_, static_cast<std::size_t>(plan.format.blockSize) / tickSize);
        if (count == ticks_.size())
            return;
        ticks_.assign(count, {std::vector<float>(static_cast<std::size_t>(settings_.inputChannels) * tickSize),
                              std::vector<float>(static_cast<std::size_t>(settings_.outputChannels) * tickSize)});
        frames_ = ticksRun_ = 0;
    }

    void catchUp() {
        for (; ticksRun_ < frames_ / tickSize; ++ticksRun_) {
            Tick& tick = ticks_[ticksRun_ % ticks_.size()];
            if (inner_)
                inner_->tick(tick.input, tick.output);
            else
                std::ranges::fill(tick.output, 0.0F);
        }
        if (!inner_)
            return;
        const std::vector<Atoms> replies = inner_->takeReplies();
        if (inner_->hasQuit())
            inner_.reset();
        for (const Atoms& reply : replies)
            outlet().send(Message::from(reply));
    }

    void control(Symbol command, AtomSpan words) {
        if (command != "start" && command != "stop")
            return error("'pd~' must be followed by start or stop");
        inner_.reset();
        if (command == "stop")
            return;
        settings_.sampleRate = rate_ > 0 ? rate_ : format().sampleRate;
        try {
            inner_ = std::make_unique<InnerEngine>(*this, settings_, words);
        } catch (const std::runtime_error& fault) {
            error("{}", fault.what());
        }
    }

    void forward(const Message& message) {
        if (inner_)
            inner_->send(message);
        else
            error("no patch is running; send 'pd~ start FILE' first");
    }

    EngineSettings settings_;
    int rate_ = 0;
    std::size_t fifo_ = 0;
    std::unique_ptr<InnerEngine> inner_;
    std::vector<Tick> ticks_;
    std::size_t frames_ = 0;
    std::size_t ticksRun_ = 0;
    Clock due_{*this, [this] { catchUp(); }};
};

} // namespace

void addSubprocess(Registry& registry) {
    registry.beginFamily("subprocess");
    registry.add(Subprocess::declare());
}

} // namespace cordage::objects
