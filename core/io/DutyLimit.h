#pragma once

#include <algorithm>
#include <chrono>

namespace cordage {

/// Linux stops a real-time thread for 50 ms once it has had 95% of a second. This says when to sleep so that it never
/// comes to that.
class DutyLimit {
public:
    using Duration = std::chrono::nanoseconds;

    /// Takes the clock's time and the thread's own processor time, each from any origin.
    bool callsForRest(Duration now, Duration worked) {
        const Duration allowed = (now - now_) * 9 / 10;
        excess_ = std::clamp(excess_ + (worked - worked_) - allowed, Duration::zero(), 2 * tolerance);
        now_ = now;
        worked_ = worked;
        return excess_ > tolerance;
    }

private:
    /// Lets work of a tenth of a second run straight through.
    static constexpr Duration tolerance = std::chrono::milliseconds(10);

    Duration now_{};
    Duration worked_{};
    Duration excess_{};
};

} // namespace cordage
