#pragma once

#include "core/engine/Engine.h"
#include "core/engine/object/Object.h"

#include <list>

namespace cordage::objects {

/// Values that each wait for a time of their own. Entries are used again, so only a new record number of them
/// allocates.
template <class Value> class Postponed {
public:
    /// `deliver` must copy the value before it sends anything, since its entry is free again.
    Postponed(const Object& owner, std::function<void(const Value&)> deliver)
        : owner_(owner), deliver_(std::move(deliver)) {}

    /// Returns the value to fill in.
    Value& add(double milliseconds) {
        if (waiting_.size() == mostWaiting) {
            owner_.error("{} values were waiting, which looks like a loop, and were dropped", mostWaiting);
            owner_.engine().dispatchState().halt();
            clear();
        }
        if (spare_.empty()) {
            spare_.emplace_front(*this);
            spare_.front().position = spare_.begin();
        }
        waiting_.splice(waiting_.begin(), spare_, spare_.begin());
        waiting_.front().clock.setAfter(milliseconds);
        return waiting_.front().value;
    }

    /// Delivers everything now, the newest first.
    void flush() {
        while (!waiting_.empty() && owner_.engine().mayRepeat(owner_))
            deliver_(release(waiting_.front()));
    }

    void clear() {
        while (!waiting_.empty())
            release(waiting_.front());
    }

private:
    static constexpr std::size_t mostWaiting = 1 << 20;

    struct Entry {
        explicit Entry(Postponed& all) : clock(all.owner_, [this, &all] { all.deliver_(all.release(*this)); }) {}
        Clock clock;
        Value value{};
        typename std::list<Entry>::iterator position{};
    };

    const Value& release(Entry& entry) {
        entry.clock.unset();
        spare_.splice(spare_.begin(), waiting_, entry.position);
        return entry.value;
    }

    const Object& owner_;
    std::function<void(const Value&)> deliver_;
    std::list<Entry> waiting_;
    std::list<Entry> spare_;
};

} // namespace cordage::objects
