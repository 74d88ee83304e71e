#include "gui/model/Background.h"

namespace cordage {

Background::Background() {
    connect(this, &Background::replied, this, &Background::deliver, Qt::QueuedConnection);
}

void Background::post(std::function<void()> job) {
    if (!thread_.joinable())
        thread_ = std::jthread([this](const std::stop_token& stop) { work(stop); });
    const std::scoped_lock lock(mutex_);
    jobs_.push_back(std::move(job));
    hasJobs_.notify_one();
}

void Background::work(const std::stop_token& stop) {
    for (std::unique_lock lock(mutex_); hasJobs_.wait(lock, stop, [this] { return !jobs_.empty(); }); lock.lock()) {
        const std::function<void()> job = std::move(jobs_.front());
        jobs_.pop_front();
        lock.unlock();
        job();
    }
}

void Background::reply(std::function<void()> action) {
    {
        const std::scoped_lock lock(mutex_);
        replies_.push_back(std::move(action));
    }
    Q_EMIT replied();
}

void Background::deliver() {
    std::unique_lock lock(mutex_);
    const std::function<void()> action = std::move(replies_.front());
    replies_.pop_front();
    lock.unlock();
    action();
}

} // namespace cordage
