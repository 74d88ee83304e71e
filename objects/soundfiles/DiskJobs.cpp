#include "objects/soundfiles/DiskJobs.h"

#include "core/engine/Engine.h"

#include <utility>

namespace cordage::objects {
namespace {

struct DiskWorker : Service {
    Worker worker;
};

} // namespace

bool DiskJob::step() {
    if (over_)
        return false;
    try {
        if (work())
            return true;
    } catch (const std::bad_alloc&) {
        fault_ = "there is not enough memory for this sound file";
    } catch (const std::exception& failure) {
        fault_ = failure.what();
    }
    over_ = true;
    return false;
}

DiskJobs::DiskJobs(const Object& owner)
    : owner_(owner),
      worker_(owner.engine().settings().offline ? nullptr : &owner.engine().service<DiskWorker>().worker),
      clock_(owner, [this] { collect(); }) {}

void DiskJobs::start(const std::shared_ptr<DiskJob>& job, std::function<void()> then) {
    running_.push_back({job, std::move(then)});
    if (worker_ != nullptr)
        worker_->add(job);
    else
        job->step();
    clock_.setAfter(0);
}

void DiskJobs::nudge(DiskJob& job) const {
    if (worker_ != nullptr)
        worker_->wake();
    else
        job.step();
}

void DiskJobs::nudgeFromBlock(DiskJob& job, bool canWait) {
    if (worker_ == nullptr && canWait)
        clock_.setAfter(0);
    else
        nudge(job);
}

void DiskJobs::collect() {
    if (worker_ == nullptr)
        for (const Entry& entry : running_)
            entry.job->step();
    std::list<Entry> over;
    for (auto entry = running_.begin(); entry != running_.end();)
        if (const auto here = entry++; here->job->isOver())
            over.splice(over.end(), running_, here);
    constexpr double millisecondsBetweenLooks = 5;
    if (!running_.empty())
        clock_.setAfter(millisecondsBetweenLooks);

    for (Entry& entry : over) {
        if (!entry.job->fault().empty())
            owner_.error("{}", entry.job->fault());
        if (entry.then)
            std::exchange(entry.then, {})();
    }
    // Freeing a long sound takes time too.
    if (worker_ != nullptr && !over.empty())
        worker_->post([freed = std::move(over)] {});
}

} // namespace cordage::objects
