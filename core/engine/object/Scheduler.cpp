#include "core/engine/object/Scheduler.h"

#include "core/dsp/Format.h"
#include "core/engine/Engine.h"
#include "core/engine/Watchdog.h"
#include "core/engine/object/LackOfMemory.h"
#include "core/engine/object/Object.h"

#include <utility>

namespace cordage {

void Scheduler::setSampleRate(double sampleRate) {
    timePerSample_ = timePerMillisecond * 1000 / sampleRate;
    origin_ = now_;
    ticks_ = 0;
}

void Scheduler::advance() {
    // Multiplying, where adding would drift, keeps the clocks with the samples at any rate.
    const Time end = origin_ + static_cast<double>(++ticks_ * dsp::tickSize) * timePerSample_;
    // Once a loop has been stopped, so is every clock that was set in the same instant, or one would restart it.
    std::uint64_t firstOfInstant = settings_;
    bool stopped = false;
    const Watchdog* watchdog = nullptr;
    while (!pending_.empty() && pending_.front()->due_ < end) {
        Clock& clock = *pending_.front();
        remove(clock);
        if (std::exchange(now_, clock.due_) != clock.due_) {
            firstOfInstant = settings_;
            stopped = false;
        }
        const Object* owner = clock.owner_;
        if (owner == nullptr) {
            clock.callback_();
            continue;
        }
        if (owner->retired() || (stopped && clock.order_ >= firstOfInstant))
            continue;
        if (watchdog == nullptr)
            watchdog = &owner->engine().service<Watchdog>();
        const unsigned stops = watchdog->stops();
        if (owner->engine().mayRepeat(*owner))
            survivingLackOfMemory(*owner, clock.callback_);
        stopped = stopped || watchdog->stops() != stops;
    }
    now_ = end;
}

void Scheduler::insert(Clock& clock) {
    clock.order_ = settings_++;
    if (!clock.isSet()) {
        clock.position_ = pending_.size();
        pending_.push_back(&clock);
    }
    settle(clock.position_);
}

void Scheduler::remove(Clock& clock) {
    const std::size_t position = std::exchange(clock.position_, Clock::unsetPosition);
    Clock* const last = pending_.back();
    pending_.pop_back();
    if (last != &clock) {
        pending_[position] = last;
        settle(position);
    }
}

/// Moves the clock at `position` up or down the heap to where it belongs.
void Scheduler::settle(std::size_t position) {
    const auto precedes = [](const Clock* a, const Clock* b) {
        return a->due_ < b->due_ || (a->due_ == b->due_ && a->order_ < b->order_);
    };
    Clock* const clock = pending_[position];
    const auto swapWith = [&](std::size_t other) {
        pending_[position] = pending_[other];
        pending_[position]->position_ = position;
        position = other;
    };
    while (position > 0 && precedes(clock, pending_[(position - 1) / 2]))
        swapWith((position - 1) / 2);
    for (std::size_t child = 2 * position + 1; child < pending_.size(); child = 2 * position + 1) {
        if (child + 1 < pending_.size() && precedes(pending_[child + 1], pending_[child]))
            ++child;
        if (!precedes(pending_[child], clock))
            break;
        swapWith(child);
    }
    pending_[position] = clock;
    clock->position_ = position;
}

Clock::Clock(const Object& owner, std::function<void()> callback)
    : Clock(owner.engine().scheduler(), std::move(callback)) {
    owner_ = &owner;
}

Clock::Clock(Scheduler& scheduler, std::function<void()> callback)
    : scheduler_(scheduler), callback_(std::move(callback)) {
    if (++scheduler_.clockCount_ > scheduler_.pending_.capacity())
        scheduler_.pending_.reserve(2 * scheduler_.clockCount_);
}

Clock::~Clock() {
    unset();
    --scheduler_.clockCount_;
}

void Clock::setAt(Time due) {
    due_ = due > scheduler_.now() ? due : scheduler_.now();
    scheduler_.insert(*this);
}

void Clock::unset() {
    if (isSet())
        scheduler_.remove(*this);
}

} // namespace cordage
