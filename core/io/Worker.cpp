#include "core/io/Worker.h"

#include "core/io/Queue.h"

#include <atomic>
#include <thread>
#include <vector>

namespace cordage {
namespace {

class SingleJob : public Worker::Task {
public:
    explicit SingleJob(std::function<void()> job) : job_(std::move(job)) {}
    bool step() override {
        job_();
        return false;
    }

private:
    std::function<void()> job_;
};

} // namespace

struct Worker::State {
    void run() {
        std::vector<std::shared_ptr<Task>> tasks;
        for (bool last = false; !last;) {
            alarm.wait();
            ringing.exchange(false);
            last = stopping;
            for (std::shared_ptr<Task> task; arrivals.try_dequeue(task);)
                tasks.push_back(std::move(task));
            std::erase_if(tasks, [](const std::shared_ptr<Task>& task) { return !task->step(); });
        }
    }

    moodycamel::ReaderWriterQueue<std::shared_ptr<Task>> arrivals{256};
    moodycamel::spsc_sema::Semaphore alarm;
    std::atomic<bool> ringing = false;
    std::atomic<bool> stopping = false;
    std::thread thread;
};

Worker::Worker() : state_(std::make_unique<State>()) {
    state_->thread = std::thread(&State::run, state_.get());
}

Worker::~Worker() {
    state_->stopping = true;
    wake();
    state_->thread.join();
}

void Worker::add(std::shared_ptr<Task> task) {
    state_->arrivals.enqueue(std::move(task));
    wake();
}

void Worker::post(std::function<void()> job) {
    add(std::make_shared<SingleJob>(std::move(job)));
}

void Worker::wake() {
    if (!state_->ringing.exchange(true))
        state_->alarm.signal();
}

} // namespace cordage
