#include "core/engine/hosts/EngineLoop.h"

#include "core/drivers/MidiQueues.h"
#include "core/dsp/Format.h"
#include "core/engine/hosts/PacingHost.h"
#include "core/engine/hosts/TickMidi.h"
#include "core/engine/signal/SignalEngine.h"

#include <algorithm>
#include <cmath>
#include <utility>

// Null unless the program has chosen mimalloc.
// NOLINTBEGIN(readability-identifier-naming)
extern "C" [[gnu::weak]] void* mi_malloc(std::size_t size);
extern "C" [[gnu::weak]] void mi_free(void* memory);
// NOLINTEND(readability-identifier-naming)

namespace cordage {
namespace {

using drivers::tickFrames;
using drivers::WallClock;

static_assert(tickFrames == dsp::tickSize && tickFrames == Recorder::tickFrames);

/// Holds the deepest chain of messages many times over.
constexpr std::size_t stackBytes = std::size_t{64} << 20;

/// mimalloc takes back all that other threads have freed in its next allocation that is not small. After a large patch
/// has closed that outlasts a period, unless it has been done a little at a time.
void collectFreedMemory() {
    constexpr std::size_t notSmall = 2048;
    if (mi_malloc != nullptr)
        mi_free(mi_malloc(notSmall));
}

} // namespace

EngineLoop::EngineLoop(const Registry& registry, Host& host, EngineSettings settings, Work onFrame,
                       std::chrono::microseconds frameInterval)
    : host_(std::make_unique<PacingHost>(host)),
      engine_(std::make_unique<Engine>(registry, *host_, std::move(settings))), midi_(engine_->service<TickMidi>()),
      format_{engine_->settings().sampleRate, engine_->settings().inputChannels, engine_->settings().outputChannels},
      input_(format_.inputSamples()), output_(format_.outputSamples()), onFrame_(std::move(onFrame)),
      frameInterval_(frameInterval), nextFrame_(WallClock::now() + frameInterval),
      tickFiber_(stackBytes, [this] { computeTick(); }), workFiber_(stackBytes, [this] { doWork(); }) {}

EngineLoop::~EngineLoop() = default;

void EngineLoop::post(Work work) {
    posted_.enqueue(std::move(work));
    wake();
}

void EngineLoop::finish() {
    const std::future<void> finished = finished_.get_future();
    post([this](Engine&) { isFinishing_ = true; });
    finished.wait();
}

void EngineLoop::wake() {
    if (!isRinging_.exchange(true))
        alarm_.signal();
}

void EngineLoop::awaitWork(std::chrono::microseconds longest) {
    if (!isHeld_ && !isWorkPaused_)
        longest = std::min(longest, std::chrono::ceil<std::chrono::microseconds>(nextFrame_ - WallClock::now()));
    if (longest.count() > 0 && alarm_.timed_wait(static_cast<std::uint64_t>(longest.count())))
        isRinging_.exchange(false);
}

bool EngineLoop::run(Fiber& fiber) {
    running_ = &fiber;
    fiber.resume();
    if (!std::exchange(wantsHold_, false))
        return true;
    isHeld_ = true;
    spareThread_.post([this] {
        running_->resume();
        if (engine_ == nullptr)
            return finished_.set_value();
        isHeld_ = false;
        wake();
    });
    return false;
}

void EngineLoop::hold() {
    if (isHeld_)
        return;
    wantsHold_ = true;
    running_->yield();
}

template <class Action> void EngineLoop::guarded(const Action& action) {
    try {
        action();
    } catch (const std::exception& error) {
        host_->report({.text = error.what()});
    }
}

bool EngineLoop::isHurrying() const {
    return engine_->scheduler().now() < host_->hurryUntil();
}

bool EngineLoop::tick(const drivers::Tick& tick) {
    if (isHeld_ || isHurrying())
        return false;
    // A new format waits for the work that is under way, which may in turn wait for ticks.
    const bool fits = tick.format == format_;
    if (fits)
        std::ranges::copy(tick.input, input_.begin());
    else
        std::ranges::fill(input_, 0.0F);
    takeMidi(tick);
    const auto start = WallClock::now();
    if (!run(tickFiber_))
        return false;
    giveMidi(tick);
    tone_.addTo(output_, format_.sampleRate, shared_.isToneOn);
    clip_.addTo(output_);
    if (fits)
        writeOutput(tick.output);
    else
        std::ranges::fill(tick.output, 0.0F);
    shared_.inputPeaks.measure(input_);
    shared_.outputPeaks.measure(output_);
    if (recorder_ != nullptr)
        recorder_->add(output_, format_.sampleRate);

    const double seconds = std::chrono::duration<double>(WallClock::now() - start).count();
    if (seconds * 1000 > shared_.longestTick)
        shared_.longestTick = seconds * 1000;
    secondsSpent_ += seconds;
    secondsComputed_ += tickFrames / format_.sampleRate;
    if (secondsComputed_ >= 0.25 || secondsSpent_ >= 0.25)
        shared_.load = std::exchange(secondsSpent_, 0) / std::exchange(secondsComputed_, 0);
    return true;
}

void EngineLoop::computeTick() {
    guarded([this] { engine_->tick(input_, output_); });
    midi_.received.clear();
    midi_.start = engine_->scheduler().now();
}

/// What has waited through a hold comes at the start of the tick.
void EngineLoop::takeMidi(const drivers::Tick& tick) {
    midi_.isCarried = tick.midi != nullptr;
    if (!midi_.isCarried)
        return;
    auto& queue = tick.midi->received;
    const auto first = static_cast<std::int64_t>(tick.position);
    for (const MidiEvent* event = nullptr; (event = queue.peek()) != nullptr && event->frame < first + dsp::tickSize &&
                                           midi_.received.size() < TickMidi::capacity;
         queue.pop())
        midi_.received.push_back({std::max<std::int64_t>(event->frame - first, 0), event->port, event->bytes});
}

void EngineLoop::giveMidi(const drivers::Tick& tick) {
    std::int64_t frame = 0;
    for (const MidiEvent& event : midi_.sent) {
        // The frames start again after a tick that was held or hurried.
        frame = std::max(frame, event.frame);
        if (tick.midi != nullptr &&
            !tick.midi->toSend.try_enqueue({static_cast<std::int64_t>(tick.position) + frame, event.port, event.bytes}))
            tick.midi->hasOverflowed = true;
    }
    midi_.sent.clear();
}

void EngineLoop::writeOutput(std::span<float> output) {
    constexpr float gainStep = 1.0F / 1024;
    const float volume = shared_.volume;
    const float firstGain = gain_ < 0 ? volume : gain_;
    for (std::size_t first = 0; first < output.size(); first += tickFrames) {
        float gain = firstGain;
        for (std::size_t index = first; index < first + tickFrames; ++index) {
            gain = std::clamp(volume, gain - gainStep, gain + gainStep);
            output[index] = std::isfinite(output_[index]) ? std::clamp(output_[index] * gain, -1.0F, 1.0F) : 0;
        }
        gain_ = gain;
    }
}

EngineLoop::Backlog EngineLoop::work(const drivers::AudioFormat& format, WallClock::time_point deadline) {
    if (isHeld_)
        return Backlog::None;
    const auto now = WallClock::now();
    driversFormat_ = format;
    deadline_ = deadline;
    // Nothing begins late in a slice, so short work is never paused and takes effect all at once.
    lastStart_ = now + (deadline - now) / 2;
    isWaiting_ = false;
    collectFreedMemory();
    if (!run(workFiber_))
        return Backlog::None;
    // Work that has asked for the hurry is finished first.
    if (isHurrying() && (!isWorkPaused_ || hasBegunInHurry_)) {
        std::ranges::fill(input_, 0.0F);
        do
            if (!run(tickFiber_))
                return Backlog::None;
        while (isHurrying() && WallClock::now() < deadline);
        return Backlog::Ready;
    }
    if (isWorkPaused_)
        return isWaiting_ ? Backlog::Waiting : Backlog::Ready;
    return posted_.peek() != nullptr ? Backlog::Ready : Backlog::None;
}

void EngineLoop::doWork() {
    if (driversFormat_ != format_)
        return adoptFormat();
    if (const auto now = WallClock::now(); now >= nextFrame_) {
        interleave(onFrame_);
        nextFrame_ = std::max(nextFrame_ + frameInterval_, WallClock::now() + frameInterval_ / 2);
    }
    for (Work work; !isHeld_ && driversFormat_ == format_ && posted_.try_dequeue(work);) {
        interleave(work);
        if (isFinishing_) {
            hold();
            return engine_.reset();
        }
        if (WallClock::now() >= lastStart_)
            return;
    }
}

void EngineLoop::adoptFormat() {
    hold();
    format_ = driversFormat_;
    input_.resize(format_.inputSamples());
    output_.resize(format_.outputSamples());
    guarded([this] {
        engine_->setAudioFormat(format_.sampleRate, format_.inputChannels, format_.outputChannels);
        if (engine_->signals().isOn())
            engine_->signals().update();
    });
}

void EngineLoop::interleave(const Work& work) {
    hasBegunInHurry_ = isHurrying();
    guarded([&] {
        engine_->interleaver().run(*this, [&] {
            if (work)
                work(*engine_);
        });
    });
}

void EngineLoop::catchUp() {
    isWorkPaused_ = true;
    workFiber_.yield();
    isWorkPaused_ = false;
}

} // namespace cordage
