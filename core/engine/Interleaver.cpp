#include "core/engine/Interleaver.h"

#include "core/engine/signal/SignalEngine.h"
#include "core/io/Worker.h"

#include <thread>
#include <utility>

namespace cordage {
namespace {

using namespace std::chrono_literals;
using WallClock = std::chrono::steady_clock;

/// Gives a variable a value until the end of the scope.
template <class T> class Scoped {
public:
    Scoped(T& variable, T value) : variable_(variable), before_(std::exchange(variable, value)) {}
    Scoped(const Scoped&) = delete;
    Scoped& operator=(const Scoped&) = delete;
    ~Scoped() { variable_ = before_; }

private:
    T& variable_;
    T before_;
};

} // namespace

void Interleaver::Pace::idle() {
    std::this_thread::sleep_for(slack());
}

Interleaver::Interleaver(Engine& engine) : engine_(engine) {}
Interleaver::~Interleaver() = default;

void Interleaver::run(Pace& pace, const std::function<void()>& work) {
    const Scoped<Pace*> pacing(pace_, &pace);
    engine_.signals().beginWork();
    work();
    pause();
    // The second round is for a build that its own pauses have outdated.
    for (int round = 0; round < 2 && engine_.signals().isOn(); ++round)
        engine_.signals().update();
    engine_.destroyDiscarded();
}

void Interleaver::catchUp() {
    if (!isEnabled_)
        return pace_->hold();
    if (settle_)
        settle_();
    DispatchState& dispatchState = engine_.dispatchState();
    const Scoped paused(isPaused_, true);
    const Scoped hiding(dispatchState.hiddenBatch_,
                        dispatchState.batch_ != 0 ? dispatchState.batch_ : dispatchState.hiddenBatch_);
    const Scoped unbatched(dispatchState.batch_, 0U);
    pace_->catchUp();
}

void Interleaver::wait(double milliseconds) {
    const Time start = engine_.scheduler().now();
    pause();
    // A device takes its samples in bursts, and the longest of those is over by then.
    for (const auto limit = WallClock::now() + 2s;
         mayPause() && WallClock::now() < limit && engine_.scheduler().millisecondsSince(start) < milliseconds;) {
        pace_->idle();
        pause();
    }
}

void Interleaver::runInBackground(const std::function<void()>& job) {
    if (!isBetweenMessages())
        return job();
    const auto task = std::make_shared<std::packaged_task<void()>>(job);
    job_ = task->get_future();
    worker().post([task] { (*task)(); });
    try {
        // A small job may use the time that this work has anyway, or a patch would lose the start of its first note.
        // So may any job where a pause would be a gap in the sound.
        const auto grace = WallClock::now() + (isReading_ ? 0ms : 2ms);
        for (pause(); job_.wait_for(0s) != std::future_status::ready; pause()) {
            if (!isEnabled_ || WallClock::now() < grace)
                job_.wait_for(pace_->slack());
            else
                pace_->idle();
        }
    } catch (...) {
        job_.wait(); // it refers to the stack that is being unwound
        throw;
    }
    job_.get();
}

void Interleaver::readInBackground(const std::function<void()>& job) {
    const Scoped reading(isReading_, true);
    runInBackground(job);
}

void Interleaver::release(std::shared_ptr<const void> memory) {
    if (pace_ != nullptr)
        worker().post([memory = std::move(memory)] {});
}

Worker& Interleaver::worker() {
    if (!worker_)
        worker_ = std::make_unique<Worker>();
    return *worker_;
}

void Interleaver::awaitBackground() const {
    if (job_.valid() && !isReading_)
        job_.wait();
}

Interleaver::Construction::Construction(Engine& engine, std::function<void()> settle) {
    Interleaver& interleaver = engine.interleaver();
    if (!interleaver.mayPause() || engine.dispatchState().batch_ != 0)
        return;
    interleaver_ = &interleaver;
    interleaver.settle_ = std::move(settle);
    engine.dispatchState().batch_ = ++interleaver.constructions_;
}

Interleaver::Construction::~Construction() {
    if (interleaver_ == nullptr)
        return;
    interleaver_->settle_ = nullptr;
    interleaver_->engine_.dispatchState().batch_ = 0;
}

} // namespace cordage
