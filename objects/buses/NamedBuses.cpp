#include "core/dsp/Vector.h"
#include "core/engine/object/BlockObject.h"
#include "core/engine/object/Name.h"
#include "core/engine/object/UnusedChannels.h"
#include "objects/buses/Buses.h"
#include "objects/buses/ChannelCount.h"

#include <algorithm>
#include <array>

namespace cordage::objects {
namespace {

/// The box that holds a block of samples under a name. `Kind` keeps the names of send~ and catch~ apart.
template <class Kind> class BusOwner : public BlockObject {
public:
    explicit BusOwner(const Setup& setup)
        : BlockObject(setup), name_(nameIn(*this, setup.symbol(0))), channels_(channelCount(*this, setup.number(1))),
          publication_(*this, *this, setup.symbol(0)) {}

    int channels() const { return channels_; }

    /// Empty if there is no such channel, or if the bus runs in blocks of another size.
    std::span<float> samples(int channel, int frames) {
        const auto size = static_cast<std::size_t>(frames);
        const std::size_t first = static_cast<std::size_t>(channel) * size;
        return frames == frames_ && first < samples_.size() ? std::span(samples_).subspan(first, size)
                                                            : std::span<float>();
    }

    void setChannels(double count) {
        channels_ = channelCount(*this, count);
        rewire();
    }

protected:
    void prepare(BlockPlan& plan) override {
        plan.writes(name_);
        frames_ = plan.format.blockSize;
        samples_.resize(static_cast<std::size_t>(channels_) * static_cast<std::size_t>(frames_));
        if (const BusOwner* first = name_.find<BusOwner>(); first != nullptr && first != this)
            warn("an older {} is also named '{}', so this one is not used", declaration().name, name_.symbol().text());
    }

private:
    const Name& name_;
    int channels_;
    int frames_ = 0;
    /// Each channel in turn.
    std::vector<float> samples_;
    Publication<BusOwner> publication_;
};

/// A box that finds its bus by name.
template <class Kind> class BusUser : public BlockObject {
public:
    explicit BusUser(const Setup& setup) : BlockObject(setup), name_(&nameIn(*this, setup.symbol(0))) {}

protected:
    const Name& name() const { return *name_; }
    BusOwner<Kind>* bus() const { return name_->find<BusOwner<Kind>>(); }
    std::span<float> samples(int channel, int frames) const {
        BusOwner<Kind>* found = bus();
        return found != nullptr ? found->samples(channel, frames) : std::span<float>();
    }

    void rename(Symbol symbol, dsp::Access access) {
        if (symbol == name_->symbol())
            return;
        name_ = &nameIn(*this, symbol);
        nowUses(*name_, access);
    }

    void checkBlockSize(int ours) const {
        if (const BusOwner<Kind>* found = bus(); found != nullptr && found->format().blockSize != ours)
            error("the {} named '{}' runs in blocks of {} samples, but this box in blocks of {}",
                  found->declaration().name, name_->symbol().text(), found->format().blockSize, ours);
    }

private:
    const Name* name_;
};

class SignalSend : public BusOwner<SignalSend> {
public:
    using BusOwner::BusOwner;

    static Class declare() {
        return Declare<SignalSend>("send~", "Passes a signal to every receive~ of the same name, with no cord.")
            .alias("s~")
            .argument("name", Arg::Symbol, "The name, which no other send~ may have.")
            .argument("channels", Arg::Number, "How many channels it carries. The default is 1.")
            .signalInlet("in", "The signal to send.")
            .on<&SignalSend::setChannels>("channels count", "Changes how many channels it carries.");
    }

    void process(const dsp::Block& block) override {
        for (int channel = 0; channel < channels(); ++channel) {
            if (channel < block.inputChannels)
                dsp::copyFlushed(samples(channel, block.frames), block.in(0, channel));
            else
                std::ranges::fill(samples(channel, block.frames), 0.0F);
        }
    }

    float* cell() override { return samples(0, 1).data(); }

private:
    void prepare(BlockPlan& plan) override {
        BusOwner::prepare(plan);
        plan.inputChannels = std::min(plan.inputChannels, channels());
        plan.isCell = channels() == 1;
    }
};

class SignalReceive : public BusUser<SignalSend> {
public:
    using BusUser::BusUser;

    static Class declare() {
        return Declare<SignalReceive>("receive~", "Gives the signal of the send~ of the same name.")
            .alias("r~")
            .argument("name", Arg::Symbol, "The name of a send~.")
            .inlet("control", "Takes a new name.")
            .on<&SignalReceive::listenTo>("set name", "Listens to another send~, or with no name to none.")
            .signalOutlet("out", "The signal. It is one block late unless the send~ runs first.");
    }

    void process(const dsp::Block& block) override {
        for (int channel = 0; channel < block.outputChannels; ++channel) {
            if (const std::span<const float> sent = samples(channel, block.frames); !sent.empty())
                std::copy_n(sent.data(), sent.size(), block.out(0, channel).data());
            else
                std::ranges::fill(block.out(0, channel), 0.0F);
        }
    }

    float* cell() override { return samples(0, 1).data(); }

private:
    int sentChannels() const { return bus() != nullptr ? bus()->channels() : 1; }

    void check(int blockSize) const {
        if (bus() == nullptr && !name().symbol().empty())
            error("there is no send~ named '{}'", name().symbol().text());
        checkBlockSize(blockSize);
    }

    void listenTo(Symbol symbol) {
        rename(symbol, dsp::Access::Read);
        check(format().blockSize);
        if (sentChannels() != channels_)
            rewire();
    }

    void prepare(BlockPlan& plan) override {
        check(plan.format.blockSize);
        plan.reads(name());
        plan.outputChannels = channels_ = sentChannels();
        plan.isCell = channels_ == 1;
    }

    int channels_ = 1;
};

class SignalCatch : public BusOwner<SignalCatch> {
public:
    using BusOwner::BusOwner;

    static Class declare() {
        return Declare<SignalCatch>("catch~", "Gives the sum of every throw~ of the same name.")
            .argument("name", Arg::Symbol, "The name, which no other catch~ may have.")
            .argument("channels", Arg::Number, "How many channels it carries. The default is 1.")
            .inlet("control", "Takes a count of channels.")
            .on<&SignalCatch::setChannels>("channels count", "Changes how many channels it carries.")
            .signalOutlet("out", "The sum. A throw~ that runs after this box is heard one block late.");
    }

    void process(const dsp::Block& block) override {
        for (int channel = 0; channel < block.outputChannels; ++channel) {
            const std::span<float> sum = samples(channel, block.frames);
            std::copy_n(sum.data(), sum.size(), block.out(0, channel).data());
            std::ranges::fill(sum, 0.0F);
        }
    }

private:
    void prepare(BlockPlan& plan) override {
        BusOwner::prepare(plan);
        plan.outputChannels = channels();
    }
};

class SignalThrow : public BusUser<SignalCatch> {
public:
    using BusUser::BusUser;

    static Class declare() {
        return Declare<SignalThrow>("throw~", "Adds a signal into the catch~ of the same name, with no cord.")
            .argument("name", Arg::Symbol, "The name of a catch~.")
            .signalInlet("in", "The signal to add. Channels that the catch~ lacks are dropped.")
            .on<&SignalThrow::throwTo>("set name", "Adds into another catch~, or with no name into none.");
    }

    void process(const dsp::Block& block) override {
        for (int channel = 0; channel < block.inputChannels; ++channel)
            addFlushed(samples(channel, block.frames), block.in(0, channel));
    }

private:
    /// One voice that has blown up must not silence the others.
    static void addFlushed(std::span<float> sum, std::span<const float> term) {
        alignas(64) std::array<float, dsp::tickSize> clean; // NOLINT(cppcoreguidelines-pro-type-member-init)
        for (std::size_t first = 0; first < sum.size(); first += clean.size()) {
            const std::size_t count = std::min(clean.size(), sum.size() - first);
            dsp::copyFlushed(std::span(clean).first(count), term.subspan(first));
            dsp::accumulate(sum.subspan(first, count), clean);
        }
    }

    void throwTo(Symbol symbol) {
        rename(symbol, dsp::Access::Write);
        checkBlockSize(format().blockSize);
        if (bus() != nullptr && bus()->channels() < channels_)
            rewire(); // which warns, and only once
    }

    void prepare(BlockPlan& plan) override {
        checkBlockSize(plan.format.blockSize);
        plan.writes(name());
        channels_ = plan.inputChannels;
        checkChannels();
    }

    void checkChannels() const {
        if (bus() != nullptr)
            warnOfUnusedChannels(*this, 0, static_cast<std::size_t>(channels_),
                                 static_cast<std::size_t>(bus()->channels()));
    }

    int channels_ = 1;
};

} // namespace

void addNamedBuses(Registry& registry) {
    registry.add(SignalSend::declare());
    registry.add(SignalReceive::declare());
    registry.add(SignalThrow::declare());
    registry.add(SignalCatch::declare());
}

} // namespace cordage::objects
