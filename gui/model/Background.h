#pragma once

#include <QObject>
#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>

namespace cordage {

/// Does jobs in order on a thread of its own, and their replies on the editor's. Qt's pools and queued calls would do,
/// but ThreadSanitizer cannot see through them.
///
/// Its destructor finishes the jobs and drops the replies, so it belongs after the members that they use.
class Background : public QObject {
    Q_OBJECT

public:
    Background();

    /// The job must not throw.
    void post(std::function<void()> job);
    /// For a job to call.
    void reply(std::function<void()> action);

Q_SIGNALS:
    void replied();

private:
    void deliver();
    void work(const std::stop_token& stop);

    std::mutex mutex_;
    std::deque<std::function<void()>> replies_;
    std::deque<std::function<void()>> jobs_;
    std::condition_variable_any hasJobs_;
    std::jthread thread_;
};

} // namespace cordage
