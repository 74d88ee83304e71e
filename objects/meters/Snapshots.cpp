#include "core/engine/Engine.h"
#include "core/engine/object/BlockObject.h"
#include "core/message/AtomBuffer.h"
#include "objects/meters/Meters.h"

#include <algorithm>
#include <fmt/format.h>
#include <utility>

namespace cordage::objects {
namespace {

class Snapshot : public BlockObject {
public:
    using BlockObject::BlockObject;

    static Class declare() {
        return Declare<Snapshot>("snapshot~", "Turns a signal into a number whenever it is asked.")
            .signalInlet("in", "The signal to read.")
            .on("bang", "Outputs the last sample of the latest block.",
                [](Snapshot& self) { sendChannels(self.outlet(), self.latest_); })
            .on("set value", "Gives this value until the next block has been computed.",
                [](Snapshot& self, double value) { std::ranges::fill(self.latest_, static_cast<float>(value)); })
            .outlet("value", "The sample, or a list with one for each channel.");
    }

    void process(const dsp::Block& block) override {
        for (int channel = 0; float& sample : latest_)
            sample = block.in(0, channel++).back();
    }

private:
    void prepare(BlockPlan& plan) override { latest_.resize(static_cast<std::size_t>(plan.inputChannels)); }

    std::vector<float> latest_{0};
};

class TimedSnapshot : public BlockObject {
public:
    using BlockObject::BlockObject;

    static Class declare() {
        return Declare<TimedSnapshot>("vsnapshot~", "Turns a signal into a number, timed to the sample.")
            .signalInlet("in", "The signal to read.")
            .on<&TimedSnapshot::report>("bang", "Outputs the sample of one block ago.")
            .outlet("value", "The sample, or a list with one for each channel.");
    }

    void process(const dsp::Block& block) override {
        auto to = samples_.begin();
        for (int channel = 0; channel < block.inputChannels; ++channel)
            to = std::copy_n(block.in(0, channel).data(), block.frames, to);
        blockEnd_ = engine().scheduler().now();
    }

private:
    void prepare(BlockPlan& plan) override {
        frames_ = static_cast<std::size_t>(plan.format.blockSize);
        timePerSample_ = 1000 * timePerMillisecond / plan.format.sampleRate;
        samples_.resize(frames_ * static_cast<std::size_t>(plan.inputChannels));
    }

    void report() {
        const int elapsed = toInt((engine().scheduler().now() - blockEnd_) / timePerSample_);
        AtomBuffer values;
        for (auto at = std::min(static_cast<std::size_t>(elapsed), frames_ - 1); at < samples_.size(); at += frames_)
            values.append(samples_[at]);
        outlet().send(Message::simplest(values));
    }

    /// The latest block of each channel in turn.
    std::vector<float> samples_{0};
    std::size_t frames_ = 1;
    Time timePerSample_ = 1;
    Time blockEnd_ = 0;
};

/// Blocks are copied as they pass, and printed once the tick is over.
class BlockPrinter : public BlockObject {
public:
    explicit BlockPrinter(const Setup& setup)
        : BlockObject(setup), label_(setup.symbol(0).empty() ? "print~" : setup.symbol(0).string()) {}

    static Class declare() {
        return Declare<BlockPrinter>("print~", "Writes a signal's samples to the console.")
            .argument("label", Arg::Symbol, "The heading of each block.")
            .signalInlet("in", "The signal to print.")
            .on("bang", "Prints the next block.", [](BlockPrinter& self) { self.wanted_ = 1; })
            .on("float", "Prints this many blocks.", [](BlockPrinter& self, int count) { self.wanted_ = count; });
    }

    void process(const dsp::Block& block) override {
        if (wanted_ <= 0 || waiting_.capacity() - waiting_.size() < frames_ * channels_)
            return;
        for (int channel = 0; channel < block.inputChannels; ++channel)
            waiting_.insert(waiting_.end(), block.in(0, channel).begin(), block.in(0, channel).end());
        --wanted_;
        clock_.setAfter(0);
    }

private:
    static constexpr std::size_t samplesPerLine = 8;

    void prepare(BlockPlan& plan) override {
        plan.setsClocks();
        printWaiting();
        frames_ = static_cast<std::size_t>(plan.format.blockSize);
        channels_ = static_cast<std::size_t>(plan.inputChannels);
        const double framesPerTick = dsp::tickSize * plan.format.sampleRate / engine().settings().sampleRate;
        waiting_.reserve((frames_ + static_cast<std::size_t>(framesPerTick)) * channels_);
    }

    void printWaiting() {
        for (std::size_t index = 0; index * frames_ < waiting_.size(); ++index) {
            engine().host().print(channels_ == 1 ? label_ + ":"
                                                 : fmt::format("{} (channel {}):", label_, index % channels_ + 1));
            printSamples(std::span(waiting_).subspan(index * frames_, frames_));
        }
        waiting_.clear();
    }

    void printSamples(std::span<const float> samples) const {
        std::string line;
        for (std::size_t count = 0; const float sample : samples) {
            line += fmt::format("{:.4g}  ", sample);
            if (++count % samplesPerLine == 0 || count == samples.size())
                engine().host().print(std::exchange(line, {}));
        }
    }

    std::string label_;
    int wanted_ = 0;
    std::vector<float> waiting_;
    std::size_t frames_ = 1;
    std::size_t channels_ = 1;
    Clock clock_{*this, [this] { printWaiting(); }};
};

class BlockBang : public BlockObject {
public:
    using BlockObject::BlockObject;

    static Class declare() {
        return Declare<BlockBang>("bang~", "Outputs a bang after each block, but no more than once in 64 samples.")
            .inlet("unused", "Takes nothing.")
            .outlet("bang", "A bang, at the time that the block ended.");
    }

    void process(const dsp::Block& /*block*/) override { clock_.setAfter(0); }

private:
    void prepare(BlockPlan& plan) override { plan.setsClocks(); }

    Clock clock_{*this, [this] { outlet().bang(); }};
};

class SampleRate : public SignalObject {
public:
    using SignalObject::SignalObject;

    static Class declare() {
        return Declare<SampleRate>("samplerate~", "Tells the sample rate of its canvas.")
            .inlet("ask", "Takes a bang.")
            .on<&SampleRate::report>("bang", "Outputs the rate, whether or not DSP is on.")
            .outlet("rate", "Samples per second, counting any resampling but not overlap.");
    }

    void connect(Wiring& /*wiring*/) override {}

private:
    void report() {
        const dsp::Format local = format();
        outlet().send(local.sampleRate / local.overlap);
    }
};

} // namespace

void sendChannels(Outlet& outlet, std::span<const float> values) {
    AtomBuffer atoms;
    for (const float value : values)
        atoms.append(value);
    outlet.send(Message::simplest(atoms));
}

void addSnapshots(Registry& registry) {
    registry.add(Snapshot::declare());
    registry.add(TimedSnapshot::declare());
    registry.add(BlockPrinter::declare());
    registry.add(BlockBang::declare());
    registry.add(SampleRate::declare());
}

} // namespace cordage::objects
