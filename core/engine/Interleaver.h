#pragma once

#include "core/engine/Engine.h"

#include <chrono>
#include <future>

namespace cordage {

class Worker;

/// Keeps the sound going through long work on the engine's thread: opening, pasting, deleting, compiling.
///
/// Such work calls pause() wherever the engine is in a fit state, and whole ticks may run before that call returns.
/// They run the old signal program and destroy nothing, but their messages may edit any patch. Work that a message
/// causes is never paused, because it has to take no logical time.
class Interleaver {
public:
    /// Decides when ticks are due.
    class Pace {
    public:
        virtual ~Pace() = default;
        virtual bool isDue() = 0;
        /// Returns once the ticks have run.
        virtual void catchUp() = 0;
        /// The least that a round of waiting takes.
        virtual std::chrono::microseconds slack() const = 0;
        /// The work has nothing to do but wait, and is about to pause.
        virtual void idle();
        /// Ticks are due, but may not run until the work is over.
        virtual void hold() {}
    };

    explicit Interleaver(Engine& engine);
    ~Interleaver();

    /// Runs `work` between two ticks. Then it brings the signal program up to date and destroys what was deleted.
    void run(Pace& pace, const std::function<void()>& work);
    /// Without this, as while there are breakpoints, no tick runs until the work is over.
    void setEnabled(bool enabled) { isEnabled_ = enabled; }

    /// Where no message can be under way: forgets any sends that an exception has cut short.
    void endMessages() { engine_.dispatchState().depth_ = engine_.dispatchState().nameDepth_ = 0; }

    bool mayPause() const { return isEnabled_ && isBetweenMessages(); }
    /// Whether the present tick runs during a pause.
    bool isPaused() const { return isPaused_; }
    void pause() {
        if (isBetweenMessages() && pace_->isDue())
            catchUp();
    }
    /// Pauses for this much logical time, or gives up if the ticks do not come.
    void wait(double milliseconds);
    /// Pauses while another thread does `job`, which must touch nothing of the engine's. Its exception comes out here.
    /// Outside such work, or for a message, this thread does the job.
    void runInBackground(const std::function<void()>& job);
    /// The same for a job that may wait for the disk. No signal build may depend on it, so no tick waits for it.
    void readInBackground(const std::function<void()>& job);
    /// Lets go of plain memory, on that other thread if there is work under way.
    void release(std::shared_ptr<const void> memory);
    /// Fewer than this are freed sooner than they are handed over.
    static constexpr std::size_t manyElements = 256;
    template <class Container> void releaseIfLarge(Container elements) {
        if (elements.size() >= manyElements)
            release(std::make_shared<const Container>(std::move(elements)));
    }
    /// For a tick that has to build signals during a pause: blocks until the job of runInBackground() is over.
    void awaitBackground() const;

    /// Held while boxes are being made. In a pause, they get no message by name, and `settle` is called first.
    class Construction {
    public:
        explicit Construction(Engine& engine, std::function<void()> settle = {});
        Construction(const Construction&) = delete;
        Construction& operator=(const Construction&) = delete;
        ~Construction();

    private:
        /// Null unless this is the outermost one, and may be paused.
        Interleaver* interleaver_ = nullptr;
    };

private:
    bool isBetweenMessages() const { return pace_ != nullptr && !isPaused_ && engine_.dispatchState().isIdle(); }
    void catchUp();
    Worker& worker();

    Engine& engine_;
    Pace* pace_ = nullptr;
    bool isEnabled_ = true;
    bool isPaused_ = false;
    std::function<void()> settle_;
    unsigned constructions_ = 0;
    std::future<void> job_;
    bool isReading_ = false;
    std::unique_ptr<Worker> worker_;
};

} // namespace cordage
