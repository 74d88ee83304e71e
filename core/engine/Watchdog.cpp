#include "core/engine/Watchdog.h"

#include "core/platform/RealTime.h"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>

namespace cordage {
namespace {

using namespace std::chrono_literals;

/// For each second of the limit. These end a light loop long before its time is up, and always at the same round.
constexpr double roundsPerSecond = 10'000'000;
constexpr double linesPerSecond = 200'000;

/// Sends between two looks, once some have proved slow.
constexpr int slowStride = 8;

constexpr std::string_view remedy = "'; pd loop-limit SECONDS' allows more";

double threadSeconds() {
    return std::chrono::duration<double>(threadTime()).count();
}

} // namespace

void Watchdog::setLimit(double seconds) {
    credit_ = limit_ = seconds > 0 ? seconds : HUGE_VAL;
}

void Watchdog::poll() {
    stride_ = usualStride;
    spent_ = lines_ = 0;
    lastLook_.reset();
    lastReading_.reset();
}

int Watchdog::look(const Object& box) {
    // The first look of a tick may fall on any message, in a loop or not.
    if (lastLook_ && engine_.takeInterruption())
        stop(box, "the loop was interrupted");
    else
        allowsTime(box);
    return stride_;
}

bool Watchdog::allowsTime(const Object& box) {
    // Reading the thread's clock is a system call, which an ordinary tick is spared.
    const auto now = std::chrono::steady_clock::now();
    if (now - lastLook_.value_or(now) < 250us) {
        lastLook_ = lastLook_.value_or(now);
        return true;
    }
    lastLook_ = now;
    const double reading = threadSeconds();
    const double interval = reading - lastReading_.value_or(reading);
    lastReading_ = reading;
    if (constexpr double slow = 0.01; interval > slow)
        stride_ = slowStride;
    // One long job, such as opening a large patch, is no loop.
    spent_ += std::min(interval, limit_ / 4);
    if (spent_ <= allowance())
        return true;
    stop(box, fmt::format("the loop ran too long with no time passing, and was stopped; {}", remedy));
    return false;
}

/// Each stop halves it, and it grows back slowly. So a metro that keeps restarting a loop soon costs a tenth of the
/// time.
double Watchdog::allowance() const {
    constexpr double recovery = 0.05;
    return std::min(limit_, credit_ + recovery * engine_.scheduler().millisecondsSince(stoppedAt_) / 1000);
}

bool Watchdog::allowsRounds(const Object& looper, unsigned rounds) {
    const double most = std::round(limit_ * roundsPerSecond);
    if (rounds < most)
        return allowsTime(looper);
    stop(looper,
         fmt::format("the loop went round {:.0f} times with no time passing, and was stopped; {}", most, remedy));
    return false;
}

bool Watchdog::allowsLine(const Object& printer) {
    const double most = std::round(limit_ * linesPerSecond);
    if (++lines_ <= most)
        return true;
    stop(printer, fmt::format("the loop printed {:.0f} lines with no time passing, and was stopped; {}", most, remedy));
    return false;
}

void Watchdog::stop(const Object& box, std::string_view cause) {
    if (engine_.dispatchState().halted())
        return;
    // Of loops within loops, the one at fault is the innermost that has been running for most of the time.
    const Loop* loop = innermost_;
    while (loop != nullptr && loop->begun_ > spent_ / 2)
        loop = loop->outer_;
    (loop != nullptr ? loop->box_ : box).error("{}", cause);
    engine_.dispatchState().halt();
    credit_ = allowance() / 2;
    stoppedAt_ = engine_.scheduler().now();
    ++stops_;
    poll();
}

} // namespace cordage
