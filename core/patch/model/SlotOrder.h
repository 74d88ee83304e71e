#pragma once

#include <cstddef>
#include <list>
#include <vector>

namespace cordage {

/// An ordering of slot numbers, kept in short runs so that inserting or removing one does not move all the others.
class SlotOrder {
public:
    /// Slots 0 to count - 1, in that order.
    explicit SlotOrder(std::size_t count);

    /// Places the next unused slot number. An index past the end appends.
    void insertNext(std::size_t index);
    /// Returns the index that the slot had.
    std::size_t remove(std::size_t slot);
    std::vector<std::size_t> slots() const;

private:
    using Run = std::vector<std::size_t>;

    std::list<Run> runs_;
    std::vector<Run*> runOfSlot_;
};

} // namespace cordage
