#pragma once

#include <QObject>
#include <QPointer>
#include <deque>
#include <functional>

namespace cordage {

/// Counts work that waits for a report, and holds back what must not overtake it, as a paste must not a copy.
class PendingWork {
public:
    bool isPending() const { return count_ > 0 || !waiting_.empty(); }
    void begin() { ++count_; }
    void end() {
        for (--count_; count_ == 0 && !waiting_.empty();) {
            const auto [context, action] = std::move(waiting_.front());
            waiting_.pop_front();
            if (context)
                action();
        }
    }

    /// Does it now if nothing is pending, and otherwise in its turn, unless `context` has been destroyed by then.
    void after(QObject* context, std::function<void()> action) {
        if (isPending())
            waiting_.emplace_back(context, std::move(action));
        else
            action();
    }

private:
    int count_ = 0;
    std::deque<std::pair<QPointer<QObject>, std::function<void()>>> waiting_;
};

} // namespace cordage
