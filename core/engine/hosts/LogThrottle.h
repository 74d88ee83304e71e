#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <string_view>

namespace cordage {

/// A host drops lines while its queue is full. The report that ends a flood comes just then, so the first problem of
/// each box is let in all the same.
class LogThrottle {
public:
    bool admits(std::string_view place) {
        const std::size_t key = std::hash<std::string_view>()(place);
        if (count_ == admitted_.size() || std::ranges::count(std::span(admitted_).first(count_), key) > 0)
            return false;
        admitted_[count_++] = key;
        return true;
    }
    /// For when the queue has run empty.
    void reset() { count_ = 0; }

private:
    std::array<std::size_t, 256> admitted_{};
    std::size_t count_ = 0;
};

} // namespace cordage
