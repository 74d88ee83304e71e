#pragma once

#include "core/io/Worker.h"

#include <QObject>
#include <deque>
#include <mutex>
#include <optional>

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

    std::mutex mutex_;
    std::deque<std::function<void()>> replies_;
    std::optional<Worker> worker_;
};

} // namespace cordage
