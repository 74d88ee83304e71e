#pragma once

#include "core/engine/object/Scheduler.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

namespace cordage::objects {

/// Holds messages until the next block, so that each takes effect at the sample of its logical time.
template <class Value> class TimedInputs {
public:
    struct Entry {
        Time time = 0;
        Value value{};
        std::size_t frame = 0;
    };

    explicit TimedInputs(const Scheduler& scheduler) : scheduler_(scheduler) {}

    /// If too many wait, as when DSP is off, the oldest is forgotten.
    void add(Value value) {
        if (count_ == entries_.size()) {
            std::shift_left(entries_.begin(), entries_.end(), 1);
            --count_;
        }
        entries_[count_++] = {scheduler_.now(), value};
    }

    /// For process(). Gives each entry the first frame that is not before its time, which is `frames` for one that
    /// falls after the last. They stay valid until the next add().
    std::span<const Entry> take(int frames, double sampleRate) {
        const std::span<Entry> taken = std::span(entries_).first(count_);
        count_ = 0;
        for (Entry& entry : taken) {
            constexpr double roundingError = 1e-4;
            const double place = frames - scheduler_.millisecondsSince(entry.time) * sampleRate / 1000;
            entry.frame = static_cast<std::size_t>(std::max(0.0, std::ceil(place - roundingError)));
        }
        return taken;
    }

private:
    const Scheduler& scheduler_;
    std::array<Entry, 16> entries_{};
    std::size_t count_ = 0;
};

} // namespace cordage::objects
