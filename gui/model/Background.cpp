#include "gui/model/Background.h"

namespace cordage {

Background::Background() {
    connect(this, &Background::replied, this, &Background::deliver, Qt::QueuedConnection);
}

void Background::post(std::function<void()> job) {
    (worker_ ? *worker_ : worker_.emplace()).post(std::move(job));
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
