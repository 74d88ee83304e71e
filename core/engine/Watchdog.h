#pragma once

#include "core/engine/Engine.h"
#include "core/engine/object/Object.h"

#include <chrono>
#include <optional>

namespace cordage {

/// Stops messages that go on and on with no logical time passing, and names the box.
///
/// The time that it measures is the processor time of the thread, so neither a busy machine nor a breakpoint uses it
/// up.
class Watchdog : public Service {
public:
    explicit Watchdog(Engine& engine) : engine_(engine) {}

    /// For a box that is passing a message on. Returns how many sends may go by before the next look.
    int look(const Object& box);

    /// While one lives, its box can be blamed in place of the boxes that it drives.
    class Loop {
    public:
        Loop(Watchdog& watchdog, const Object& box)
            : watchdog_(watchdog), box_(box), outer_(watchdog.innermost_), begun_(watchdog.spent_) {
            watchdog.innermost_ = this;
        }
        Loop(const Loop&) = delete;
        Loop& operator=(const Loop&) = delete;
        ~Loop() { watchdog_.innermost_ = outer_; }

    private:
        friend class Watchdog;
        Watchdog& watchdog_;
        const Object& box_;
        const Loop* outer_;
        double begun_;
    };

    /// In seconds. The numbers of rounds and of lines go with it. 0 lifts all three.
    void setLimit(double seconds);

    /// These return false once they have stopped the messages under way.
    bool allowsRounds(const Object& looper, unsigned rounds);
    bool allowsLine(const Object& printer);
    void stop(const Object& box, std::string_view cause);
    /// How many there have been.
    unsigned stops() const { return stops_; }

    void poll() override;

private:
    static constexpr int usualStride = 1000;
    bool allowsTime(const Object& box);
    double allowance() const;

    Engine& engine_;
    double limit_ = 5;
    /// What was left of the limit after the latest stop.
    double credit_ = limit_;
    Time stoppedAt_ = 0;
    unsigned stops_ = 0;
    const Loop* innermost_ = nullptr;

    // Since the tick began, or since the latest stop.
    int stride_ = usualStride;
    double spent_ = 0;
    double lines_ = 0;
    std::optional<std::chrono::steady_clock::time_point> lastLook_;
    std::optional<double> lastReading_;
};

} // namespace cordage
