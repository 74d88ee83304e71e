#include "core/dsp/Interpolation.h"
#include "core/engine/Engine.h"
#include "core/engine/object/BlockObject.h"
#include "objects/ramps/Ramps.h"

#include <algorithm>
#include <limits>
#include <utility>

namespace cordage::objects {
namespace {

/// vline~. Each sample holds the envelope's value at the time that the sample ends.
class ExactRamp : public BlockObject {
public:
    explicit ExactRamp(const Setup& setup) : BlockObject(setup), scheduler_(engine().scheduler()) {
        segments_.reserve(8);
    }

    static Class declare() {
        return Declare<ExactRamp>("vline~", "Plays a series of straight ramps, timed to a fraction of a sample.")
            .inlet("target", "The value to go to. A list gives the target, the time and the delay.")
            .on<&ExactRamp::schedule>("float", "Plans a ramp or a jump, in place of any that would begin after it.")
            .on<&ExactRamp::stop>("stop", "Stays at the present value, and forgets all that was planned.")
            .numberInlet<&ExactRamp::milliseconds_>("time", "How long the next ramp lasts, in milliseconds.")
            .numberInlet<&ExactRamp::delay_>("delay", "How long the next ramp waits to begin, in milliseconds.")
            .signalOutlet("out", "The envelope.");
    }

    void process(const dsp::Block& block) override {
        if (scheduler_.now() != tickEnd_) {
            tickEnd_ = scheduler_.now();
            time_ = tickEnd_ - std::max(block.frames, dsp::tickSize) * timePerSample_;
        }
        const Time blockEnd = time_ + block.frames * timePerSample_;
        if (blockEnd < nextBreak_) {
            dsp::fillLine(block.out(0), static_cast<float>(value_), static_cast<float>(step_));
            value_ += block.frames * step_;
        } else {
            playThroughBreaks(block.out(0));
        }
        time_ = blockEnd;
    }

private:
    struct Segment {
        Time start;
        Time end;
        double target;
        bool isJump() const { return end == start; }
    };
    static constexpr Time never = std::numeric_limits<Time>::infinity();

    void prepare(BlockPlan& plan) override { timePerSample_ = 1000 * timePerMillisecond / plan.format.sampleRate; }

    void schedule(double target) {
        const double milliseconds = std::exchange(milliseconds_, 0);
        const double delay = std::exchange(delay_, 0);
        if (!(delay >= 0)) {
            value_ = usableLevel(target);
            stop();
            return;
        }
        const Time start = scheduler_.now() + delay * timePerMillisecond;
        const Segment added{start, start + std::max(0.0, milliseconds) * timePerMillisecond, usableLevel(target)};
        // A jump survives a ramp that begins with it, and so gives that ramp its first value.
        const auto replaced = [&added](const Segment& old) {
            return old.start > added.start || (old.start == added.start && (added.isJump() || !old.isJump()));
        };
        while (segments_.size() > begun_ && replaced(segments_.back()))
            segments_.pop_back();
        if (2 * begun_ >= segments_.size())
            segments_.erase(segments_.begin(),
                            segments_.begin() + static_cast<std::ptrdiff_t>(std::exchange(begun_, 0)));
        segments_.push_back(added);
        findNextBreak();
    }

    void stop() {
        segments_.clear();
        begun_ = 0;
        milliseconds_ = delay_ = 0;
        rest(value_);
        findNextBreak();
    }

    void rest(double value) {
        value_ = value;
        step_ = 0;
        end_ = never;
    }

    void findNextBreak() { nextBreak_ = begun_ < segments_.size() ? std::min(end_, segments_[begun_].start) : end_; }

    void playThroughBreaks(std::span<float> out) {
        Time sampleEnd = time_;
        for (auto sample = out.begin(); sample != out.end();) {
            if (sampleEnd + timePerSample_ >= nextBreak_)
                passBreaks(sampleEnd + timePerSample_);
            // Local copies stay in registers until the next break.
            double value = value_;
            const double step = step_;
            do {
                *sample++ = static_cast<float>(value);
                value += step;
                sampleEnd += timePerSample_;
            } while (sample != out.end() && sampleEnd + timePerSample_ < nextBreak_);
            value_ = value;
        }
    }

    void passBreaks(Time sampleEnd) {
        while (true) {
            if (end_ <= sampleEnd)
                rest(target_);
            if (begun_ == segments_.size() || segments_[begun_].start >= sampleEnd)
                break;
            const Segment& segment = segments_[begun_++];
            target_ = segment.target;
            end_ = segment.end;
            if (!segment.isJump()) {
                const double slope = (target_ - value_) / (segment.end - segment.start);
                value_ += slope * (sampleEnd - segment.start);
                step_ = slope * timePerSample_;
            }
        }
        findNextBreak();
    }

    // All that a block with no break in it touches comes first.
    const Scheduler& scheduler_;
    Time tickEnd_ = -1;
    /// Where the next block begins.
    Time time_ = 0;
    Time timePerSample_ = 0;
    Time nextBreak_ = never;
    /// Of the next sample.
    double value_ = 0;
    double step_ = 0;

    double target_ = 0;
    Time end_ = never;
    /// In order of time. Those before `begun_` are spent.
    std::vector<Segment> segments_;
    std::size_t begun_ = 0;
    double milliseconds_ = 0;
    double delay_ = 0;
};

} // namespace

void addExactRamp(Registry& registry) {
    registry.add(ExactRamp::declare());
}

} // namespace cordage::objects
