#pragma once

#include "core/drivers/Driver.h"
#include "core/engine/Interleaver.h"
#include "core/engine/hosts/ExtraSounds.h"
#include "core/engine/hosts/PeakMeter.h"
#include "core/io/Queue.h"
#include "core/io/Worker.h"
#include "core/io/sound/Recorder.h"
#include "core/platform/Fiber.h"

namespace cordage {

class PacingHost;
struct TickMidi;

/// An Engine as a driver sees it: ticks and slices of work, each of which returns in time whatever other threads do.
///
/// Ticks run on one fiber and posted work on another, so work can stop at a pause until the driver has time for it
/// again. A fiber that has to block, as at a breakpoint, is *held*: a spare thread takes it over, and the driver gets
/// silence until it is done.
class EngineLoop : public drivers::DriverClient, private Interleaver::Pace {
public:
    using Work = std::function<void(Engine&)>;

    /// Any thread may use these.
    struct Shared {
        PeakMeter inputPeaks;
        PeakMeter outputPeaks;
        std::atomic<double> load = 0;
        /// In milliseconds.
        std::atomic<double> longestTick = 0;
        std::atomic<float> volume = 1;
        std::atomic<bool> isToneOn = false;
    };

    /// `onFrame` is done as work, once in each `frameInterval`.
    EngineLoop(const Registry& registry, Host& host, EngineSettings settings, Work onFrame,
               std::chrono::microseconds frameInterval);
    ~EngineLoop() override;

    // For the one thread that controls it.
    void post(Work work);
    void interrupt() { engine_->interrupt(); }
    /// Waits while the work that is queued is done and the engine is destroyed. A driver has to be calling.
    void finish();
    Shared& shared() { return shared_; }

    // From inside work or a tick.
    void hold() override;
    void playClip(std::vector<float> ticks) { clip_.play(std::move(ticks)); }
    void setRecorder(std::shared_ptr<Recorder> recorder) { recorder_ = std::move(recorder); }

    bool tick(const drivers::Tick& tick) override;
    Backlog work(const drivers::AudioFormat& format, drivers::WallClock::time_point deadline) override;
    void awaitWork(std::chrono::microseconds longest) override;

private:
    bool isDue() override { return isHeld_ || isWaiting_ || drivers::WallClock::now() >= deadline_; }
    void catchUp() override;
    std::chrono::microseconds slack() const override { return std::chrono::microseconds(100); }
    void idle() override { isWaiting_ = true; }

    /// Returns false if the fiber is now held, and with it all that belongs to the engine.
    bool run(Fiber& fiber);
    void wake();
    template <class Action> void guarded(const Action& action);

    void computeTick();
    void takeMidi(const drivers::Tick& tick);
    void giveMidi(const drivers::Tick& tick);
    void writeOutput(std::span<float> output);
    bool isHurrying() const;

    void doWork();
    void adoptFormat();
    void interleave(const Work& work);

    Shared shared_;
    moodycamel::ReaderWriterQueue<Work> posted_{1024};
    moodycamel::spsc_sema::Semaphore alarm_;
    std::atomic<bool> isRinging_ = false;
    std::atomic<bool> isHeld_ = false;
    std::promise<void> finished_;

    // The rest belongs to the spare thread while a fiber is held, and otherwise to the driver's.
    std::unique_ptr<PacingHost> host_;
    std::unique_ptr<Engine> engine_;
    TickMidi& midi_;
    drivers::AudioFormat format_;
    drivers::AudioFormat driversFormat_;
    std::vector<float> input_;
    std::vector<float> output_;
    TestTone tone_;
    ClipPlayer clip_;
    std::shared_ptr<Recorder> recorder_;
    float gain_ = -1; ///< negative before the first tick
    double secondsSpent_ = 0;
    double secondsComputed_ = 0;

    Work onFrame_;
    std::chrono::microseconds frameInterval_;
    drivers::WallClock::time_point nextFrame_;
    drivers::WallClock::time_point deadline_;
    drivers::WallClock::time_point lastStart_;
    bool isWorkPaused_ = false;
    bool isWaiting_ = false;
    bool hasBegunInHurry_ = false;
    bool isFinishing_ = false;

    Fiber tickFiber_;
    Fiber workFiber_;
    Fiber* running_ = nullptr;
    bool wantsHold_ = false;
    Worker spareThread_;
};

} // namespace cordage
