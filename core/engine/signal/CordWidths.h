#pragma once

#include "core/engine/Engine.h"

#include <unordered_map>
#include <utility>

namespace cordage {

/// How many channels left each signal outlet when the boxes were last sorted.
class CordWidths : public Service {
public:
    /// One for each signal outlet. Empty if none of them has more than one channel.
    std::span<const int> of(const Object& box) const {
        const auto found = known_.find(&box);
        return found != known_.end() ? found->second : std::span<const int>();
    }
    /// Moves whenever a width has changed.
    unsigned version() const { return version_; }

    /// A sort that is given up never reaches endSort(), and changes nothing.
    void beginSort() { sorted_.clear(); }
    void note(const Object& box, std::vector<int> widths) { sorted_[&box] = std::move(widths); }
    void endSort() {
        std::erase_if(sorted_, [](const auto& entry) { return entry.second.empty(); });
        if (sorted_ != known_)
            ++version_;
        known_.swap(sorted_);
    }
    void endSortOfPart() {
        for (auto& [box, widths] : sorted_) {
            version_ += known_[box] != widths ? 1U : 0U;
            known_[box] = std::move(widths);
        }
    }

private:
    /// The keys are only compared, because a box may have gone since.
    std::unordered_map<const Object*, std::vector<int>> known_;
    std::unordered_map<const Object*, std::vector<int>> sorted_;
    unsigned version_ = 0;
};

} // namespace cordage
