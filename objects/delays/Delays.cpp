#include "core/dsp/Interpolation.h"
#include "core/engine/Engine.h"
#include "core/engine/object/BlockObject.h"
#include "core/engine/object/Declare.h"
#include "core/engine/object/Name.h"
#include "core/engine/object/Registry.h"
#include "core/engine/signal/SignalEngine.h"
#include "objects/Families.h"
#include "objects/buses/ChannelCount.h"
#include "objects/delays/DelayLine.h"

#include <algorithm>
#include <cmath>

namespace cordage::objects {
namespace {

class DelayWriter : public BlockObject {
public:
    explicit DelayWriter(const Setup& setup)
        : BlockObject(setup), name_(nameIn(*this, setup.symbol(0))), milliseconds_(setup.number(1)),
          channels_(channelCount(*this, setup.number(2))), publication_(*this, *this, setup.symbol(0)) {}

    static Class declare() {
        return Declare<DelayWriter>("delwrite~", "Keeps the recent past of a signal, for delread~ and delread4~.")
            .argument("name", Arg::Symbol, "The name of the delay line, which no other may have.")
            .argument("length", Arg::Number, "The longest delay, in milliseconds.")
            .argument("channels", Arg::Number, "How many channels it keeps. The default is 1.")
            .signalInlet("in", "The signal to delay.")
            .on("clear", "Fills the line with silence.",
                [](DelayWriter& self) { std::ranges::for_each(self.lines_, &DelayLine::clear); });
    }

    void process(const dsp::Block& block) override {
        for (int channel = 0; DelayLine & line : lines_) {
            if (channel == block.inputChannels)
                break;
            line.write(block.in(0, channel++));
        }
    }

    int channels() const { return channels_; }
    /// Empty until the box has a place in the graph.
    std::span<const DelayLine> lines() const { return lines_; }
    /// In samples, the block that is being written included.
    int length() const { return length_; }
    int blockSize() const { return blockSize_; }
    const SortPosition& position() const { return position_; }

private:
    static constexpr int mostSamples = 1 << 28;
    static constexpr int mostSamplesMadeInPlace = 1 << 19;

    void prepare(BlockPlan& plan) override {
        plan.writes(name_);
        plan.inputChannels = std::min(plan.inputChannels, channels_);
        if (const DelayWriter* first = name_.find<DelayWriter>(); first != nullptr && first != this)
            warn("an older delwrite~ is also named '{}', so this one is not used", name_.symbol().text());

        const int length = plan.format.blockSize + (heldSamples(plan.format) + 3) / 4 * 4;
        SignalEngine& signals = engine().signals();
        if (signals.makesProgram() && (length != length_ || plan.format.blockSize != blockSize_))
            makeLines(length, plan.format.blockSize);
        signals.onCommit([this, position = signals.nextPosition(), fed = plan.inputChannels] {
            position_ = position;
            std::for_each(lines_.begin() + fed, lines_.end(), std::mem_fn(&DelayLine::clear));
        });
    }

    void makeLines(int length, int blockSize) {
        const auto lines = std::make_shared<std::vector<DelayLine>>();
        const auto make = [&] {
            while (std::ssize(*lines) < channels_)
                lines->emplace_back(length, blockSize);
        };
        if (length > mostSamplesMadeInPlace / channels_)
            engine().signals().prepareInBackground(make);
        else
            make();
        engine().signals().onCommit([this, lines, length, blockSize] {
            lines_.swap(*lines);
            length_ = length;
            blockSize_ = blockSize;
        });
    }

    int heldSamples(const dsp::Format& local) const {
        const int asked = std::max(toInt(milliseconds_ * local.sampleRate / 1000), 1);
        const int most = mostSamples / channels_;
        if (asked <= most)
            return asked;
        error("a delay line can have at most {} samples in all, which is {:.0f} ms here", mostSamples,
              std::floor(1000.0 * most / local.sampleRate));
        return 1;
    }

    std::vector<DelayLine> lines_;
    int length_ = 0;
    int blockSize_ = 0;
    const Name& name_;
    double milliseconds_;
    int channels_;
    SortPosition position_;
    Publication<DelayWriter> publication_;
};

class DelayTap : public BlockObject {
public:
    explicit DelayTap(const Setup& setup) : BlockObject(setup), name_(&nameIn(*this, setup.symbol(0))) {}

    void readFrom(Symbol name) {
        if (name == name_->symbol())
            return;
        name_ = &nameIn(*this, name);
        writer_ = name_->find<DelayWriter>();
        nowUses(*name_, dsp::Access::Read);
        // A build reports a line that is missing, and only once.
        if (writer_ != nullptr ? writer_->channels() != lineChannels_ : !name.empty() || lineChannels_ != 1)
            rewire();
    }

protected:
    void prepare(BlockPlan& plan) override {
        plan.reads(*name_);
        const DelayWriter* writer = name_->find<DelayWriter>();
        if (writer == nullptr && !name_->symbol().empty())
            error("there is no delwrite~ named '{}'", name_->symbol().text());
        lineChannels_ = writer != nullptr ? writer->channels() : 1;
        plan.inputChannels = plan.outputChannels = std::max(plan.inputChannels, lineChannels_);
        SignalEngine& signals = engine().signals();
        signals.onCommit([this, position = signals.nextPosition(), rate = plan.format.sampleRate] {
            writer_ = name_->find<DelayWriter>();
            position_ = position;
            samplesPerMillisecond_ = rate / 1000;
        });
    }

    /// If there is no line to read, this silences the block and gives null.
    const DelayWriter* writerFor(const dsp::Block& block) const {
        if (writer_ != nullptr && !writer_->lines().empty())
            return writer_;
        for (int channel = 0; channel < block.outputChannels; ++channel)
            std::ranges::fill(block.out(0, channel), 0.0F);
        return nullptr;
    }

    static const DelayLine& lineFor(const DelayWriter& writer, int channel) {
        const auto index = static_cast<std::size_t>(channel);
        return writer.lines()[index < writer.lines().size() ? index : index % writer.lines().size()];
    }

    /// A reader that runs before its writer finds the line one block behind.
    int lag(const DelayWriter& writer) const { return writer.position() < position_ ? 0 : writer.blockSize(); }
    double samplesPerMillisecond() const { return samplesPerMillisecond_; }

private:
    const Name* name_;
    /// Adding or deleting a writer has its readers prepared again, which brings this up to date.
    const DelayWriter* writer_ = nullptr;
    SortPosition position_;
    double samplesPerMillisecond_ = 0;
    int lineChannels_ = 1;
};

class FixedTap : public DelayTap {
public:
    explicit FixedTap(const Setup& setup) : DelayTap(setup), milliseconds_(setup.number(1)) {}

    static Class declare() {
        return Declare<FixedTap>("delread~", "Reads a delay line, a whole number of samples back.")
            .argument("name", Arg::Symbol, "The name of a delwrite~.")
            .argument("delay", Arg::Number, "The first delay, in milliseconds.")
            .numberInlet<&FixedTap::milliseconds_>("delay", "The delay, in milliseconds. It is at least a block "
                                                            "unless the delwrite~ runs first.")
            .on<&FixedTap::readFrom>("set name", "Reads another delay line.")
            .signalOutlet("out", "The delayed signal, with as many channels as the line.");
    }

    void process(const dsp::Block& block) override {
        const DelayWriter* writer = writerFor(block);
        if (writer == nullptr)
            return;
        const int asked = std::clamp(toInt(milliseconds_ * samplesPerMillisecond() + 0.5), 0, 1 << 30);
        const int age = std::min(std::max(asked - lag(*writer), 0) + block.frames, writer->length());
        for (int channel = 0; channel < block.outputChannels; ++channel)
            lineFor(*writer, channel).read(block.out(0, channel), age);
    }

private:
    double milliseconds_;
};

class MovingTap : public DelayTap {
public:
    using DelayTap::DelayTap;

    static Class declare() {
        return Declare<MovingTap>("delread4~", "Reads a delay line between its samples, at a delay that a signal sets.")
            .alias("vd~")
            .argument("name", Arg::Symbol, "The name of a delwrite~.")
            .signalInlet("delay", "The delay, in milliseconds. It is at least a sample, and a block more than that "
                                  "unless the delwrite~ runs first.")
            .on<&MovingTap::readFrom>("set name", "Reads another delay line.")
            .signalOutlet("out", "The delayed signal, with as many channels as the line or the delay.");
    }

    void process(const dsp::Block& block) override {
        const DelayWriter* writer = writerFor(block);
        if (writer == nullptr)
            return;
        for (int channel = 0; channel < block.outputChannels; ++channel) {
            const DelayLine& line = lineFor(*writer, channel);
            dsp::readRing(block.out(0, channel), block.in(0, channel),
                          {.samples = line.samples(),
                           .origin = line.end() - block.frames,
                           .scale = static_cast<float>(samplesPerMillisecond()),
                           .offset = static_cast<float>(-lag(*writer)),
                           .longest = static_cast<float>(std::max(writer->length() - block.frames, 1))});
        }
    }
};

} // namespace

void addDelays(Registry& registry) {
    registry.beginFamily("delays");
    registry.add(DelayWriter::declare());
    registry.add(FixedTap::declare());
    registry.add(MovingTap::declare());
}

} // namespace cordage::objects
