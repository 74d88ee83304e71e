#include "core/dsp/Vector.h"
#include "core/engine/object/Scheduler.h"
#include "objects/sampling/Sampling.h"
#include "objects/sampling/TableObject.h"

#include <algorithm>
#include <limits>

namespace cordage::objects {
namespace {

constexpr std::size_t pastAnyArray = std::numeric_limits<std::size_t>::max();

std::size_t pointIndex(int number) {
    return static_cast<std::size_t>(std::max(number, 0));
}

/// Copies as much as there is room for from `first` on. Returns whether any room is left after that.
bool storeBlock(Array* array, std::size_t first, std::span<const float> block) {
    if (array == nullptr || first >= array->size())
        return false;
    const std::size_t room = array->size() - first;
    dsp::copyFlushed(array->edit().subspan(first, std::min(room, block.size())), block);
    return room > block.size();
}

void copyOrSilence(std::span<float> out, std::span<const float> points) {
    const std::size_t count = std::min(out.size(), points.size());
    std::copy_n(points.data(), count, out.data());
    std::ranges::fill(out.subspan(count), 0.0F);
}

class TableRecorder : public TableObject {
public:
    explicit TableRecorder(const Setup& setup) : TableObject(setup, dsp::Access::Write) {}

    static Class declare() {
        return Declare<TableRecorder>("tabwrite~", "Records a signal into an array, until that is full.")
            .argument("arrays", Arg::Rest, "The name of an array for each channel.")
            .signalInlet("in", "The signal to record.")
            .on("bang", "Records from the first point.", [](TableRecorder& self) { self.next_ = 0; })
            .on("start point", "Records from this point on.",
                [](TableRecorder& self, int point) { self.next_ = pointIndex(point); })
            .on("stop", "Ends the recording early.", [](TableRecorder& self) { self.next_ = pastAnyArray; })
            .on<&TableRecorder::useArrays>("set arrays", "Records into other arrays.");
    }

    void process(const dsp::Block& block) override {
        if (next_ == pastAnyArray)
            return;
        bool roomLeft = false;
        for (int channel = 0; channel < arrayCount(); ++channel)
            roomLeft |= storeBlock(array(channel), next_, block.in(0, channel));
        next_ = roomLeft ? next_ + static_cast<std::size_t>(block.frames) : pastAnyArray;
    }

private:
    std::size_t next_ = pastAnyArray;
};

class TablePlayer : public TableObject {
public:
    explicit TablePlayer(const Setup& setup) : TableObject(setup, dsp::Access::Read) {}

    static Class declare() {
        return Declare<TablePlayer>("tabplay~", "Plays an array once, one point to a sample.")
            .argument("arrays", Arg::Rest, "The name of an array for each channel.")
            .inlet("control", "Starts and stops it.")
            .on<&TablePlayer::play>("bang", "Plays the whole array.")
            .on<&TablePlayer::play>("float", "Plays from this point to the end.")
            .on<&TablePlayer::play>("list point count", "Plays this many points, from the first one given.")
            .on("stop", "Falls silent, with no bang.", [](TablePlayer& self) { self.next_ = pastAnyArray; })
            .on<&TablePlayer::useArrays>("set arrays", "Plays other arrays, from the same place.")
            .signalOutlet("out", "The sound.")
            .outlet("done", "A bang after the block that held the last point.");
    }

    void process(const dsp::Block& block) override {
        std::size_t left = 0;
        for (int channel = 0; channel < block.outputChannels; ++channel) {
            const std::span<const float> all = points(channel);
            const std::size_t end = std::min(end_, all.size());
            const std::span<const float> rest = all.first(end).subspan(std::min(next_, end));
            copyOrSilence(block.out(0, channel), rest);
            left = std::max(left, rest.size());
        }
        if (left > static_cast<std::size_t>(block.frames)) {
            next_ += static_cast<std::size_t>(block.frames);
        } else if (left > 0) {
            next_ = pastAnyArray;
            clock_.setAfter(0);
        }
    }

private:
    void prepare(BlockPlan& plan) override {
        TableObject::prepare(plan);
        plan.setsClocks();
    }

    void play(int first, int count) {
        next_ = pointIndex(first);
        end_ = count > 0 ? next_ + pointIndex(count) : pastAnyArray;
    }

    std::size_t next_ = pastAnyArray;
    std::size_t end_ = pastAnyArray;
    Clock clock_{*this, [this] { outlet(1).bang(); }};
};

class TableSend : public TableObject {
public:
    explicit TableSend(const Setup& setup) : TableObject(setup, dsp::Access::Write) {}

    static Class declare() {
        return Declare<TableSend>("tabsend~", "Copies every block of a signal to the start of an array.")
            .argument("arrays", Arg::Rest, "The name of an array for each channel.")
            .signalInlet("in", "The signal to copy.")
            .on<&TableSend::useArrays>("set arrays", "Copies to other arrays.");
    }

    void process(const dsp::Block& block) override {
        for (int channel = 0; channel < arrayCount(); ++channel)
            storeBlock(array(channel), 0, block.in(0, channel));
    }

    float* cell() override {
        Array* found = array(0);
        return found != nullptr ? found->edit().data() : nullptr;
    }

private:
    void prepare(BlockPlan& plan) override {
        TableObject::prepare(plan);
        plan.isCell = plan.inputChannels == 1;
    }
};

class TableReceive : public TableObject {
public:
    explicit TableReceive(const Setup& setup) : TableObject(setup, dsp::Access::Read) {}

    static Class declare() {
        return Declare<TableReceive>("tabreceive~", "Gives the start of an array as every block of a signal.")
            .argument("arrays", Arg::Rest, "The name of an array for each channel.")
            .inlet("control", "Takes new names.")
            .on<&TableReceive::useArrays>("set arrays", "Reads other arrays.")
            .signalOutlet("out", "The points, followed by zeros if there are too few to fill the block.");
    }

    void process(const dsp::Block& block) override {
        for (int channel = 0; channel < block.outputChannels; ++channel)
            copyOrSilence(block.out(0, channel), points(channel));
    }

    // A reader's cell is only read, so this does not count as an edit.
    float* cell() override { return const_cast<float*>(points(0).data()); }

private:
    void prepare(BlockPlan& plan) override {
        TableObject::prepare(plan);
        plan.isCell = plan.outputChannels == 1;
    }
};

} // namespace

void addTableStreams(Registry& registry) {
    registry.add(TableRecorder::declare());
    registry.add(TablePlayer::declare());
    registry.add(TableSend::declare());
    registry.add(TableReceive::declare());
}

} // namespace cordage::objects
