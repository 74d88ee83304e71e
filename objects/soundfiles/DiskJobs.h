#pragma once

#include "core/engine/object/Object.h"
#include "core/engine/object/Scheduler.h"
#include "core/io/Worker.h"

#include <atomic>
#include <list>

namespace cordage::objects {

/// Work on a file, which a box and the worker share.
class DiskJob : public Worker::Task {
public:
    bool step() final;

    /// Once this is true, the worker no longer touches the job.
    bool isOver() const { return over_; }
    /// Once the job is over: why it failed, or nothing.
    const std::string& fault() const { return fault_; }

protected:
    /// Does what is due, and returns whether more will be. What it throws ends the job, and becomes its fault.
    virtual bool work() = 0;

private:
    std::string fault_;
    std::atomic<bool> over_ = false;
};

/// The jobs of one box. Live, the engine's worker runs them. Offline they run between blocks, and whoever cannot wait
/// for that runs them there and then, which makes a render exact. Either way, the box reports their faults.
class DiskJobs {
public:
    explicit DiskJobs(const Object& owner);

    /// `then` is called from a clock once the job is over, whether or not it failed.
    void start(const std::shared_ptr<DiskJob>& job, std::function<void()> then = {});
    /// The job has something to do. Live, this never blocks.
    void nudge(DiskJob& job) const;
    /// The same from a block, whose box must set clocks. Offline, a job that can wait is left until the next tick.
    void nudgeFromBlock(DiskJob& job, bool canWait);
    bool isLive() const { return worker_ != nullptr; }

private:
    struct Entry {
        std::shared_ptr<DiskJob> job;
        std::function<void()> then;
    };
    void collect();

    const Object& owner_;
    Worker* worker_;
    std::list<Entry> running_;
    Clock clock_;
};

} // namespace cordage::objects
