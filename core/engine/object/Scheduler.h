#pragma once

#include <cstdint>
#include <functional>
#include <vector>

namespace cordage {

class Clock;
class Object;

/// Logical time. Its unit makes a millisecond, and a sample at every usual rate, a whole number.
using Time = double;
inline constexpr Time timePerMillisecond = 14112;

/// Keeps logical time, and fires clocks in order.
class Scheduler {
public:
    explicit Scheduler(double sampleRate) { setSampleRate(sampleRate); }
    /// Only between ticks.
    void setSampleRate(double sampleRate);

    /// While a block is being computed, this is the time of its end.
    Time now() const { return now_; }
    /// At the engine's own rate, whatever block~ says.
    Time timePerSample() const { return timePerSample_; }
    double millisecondsSince(Time then) const { return (now_ - then) / timePerMillisecond; }

    /// Fires every clock that is due before the end of the next tick, then moves to that end.
    void advance();

private:
    friend class Clock;
    void insert(Clock& clock);
    void remove(Clock& clock);
    void settle(std::size_t position);

    /// A binary heap, earliest first. It has room for every clock, so setting one never allocates.
    std::vector<Clock*> pending_;
    std::size_t clockCount_ = 0;
    std::uint64_t settings_ = 0;
    /// Ticks are counted from `origin_`, when the rate was last set.
    std::uint64_t ticks_ = 0;
    Time origin_ = 0;
    Time now_ = 0;
    Time timePerSample_ = 0;
};

/// Calls back at a logical time. Clocks that are due together fire in the order they were set. The callback may set
/// its clock again, but must not destroy it.
class Clock {
public:
    Clock(const Object& owner, std::function<void()> callback);
    /// For a service, which no box owns.
    Clock(Scheduler& scheduler, std::function<void()> callback);
    Clock(const Clock&) = delete;
    Clock& operator=(const Clock&) = delete;
    ~Clock();

    /// Replaces any earlier setting. A time in the past, or NaN, means now.
    void setAt(Time due);
    void setAfter(double milliseconds) { setAt(scheduler_.now() + milliseconds * timePerMillisecond); }
    void unset();

    bool isSet() const { return position_ != unsetPosition; }
    Time due() const { return due_; }
    const Scheduler& scheduler() const { return scheduler_; }

private:
    friend class Scheduler;
    static constexpr std::size_t unsetPosition = ~std::size_t{0};

    Time due_ = 0;
    std::uint64_t order_ = 0;
    std::size_t position_ = unsetPosition;
    Scheduler& scheduler_;
    const Object* owner_ = nullptr;
    std::function<void()> callback_;
};

} // namespace cordage
