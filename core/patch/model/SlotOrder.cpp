#include "core/patch/model/SlotOrder.h"

#include <algorithm>

namespace cordage {
namespace {

constexpr std::size_t runLength = 512;

} // namespace

SlotOrder::SlotOrder(std::size_t count) : runs_(1) {
    runOfSlot_.reserve(count);
    for (std::size_t slot = 0; slot < count; ++slot) {
        if (runs_.back().size() == runLength)
            runs_.emplace_back();
        runs_.back().push_back(slot);
        runOfSlot_.push_back(&runs_.back());
    }
}

void SlotOrder::insertNext(std::size_t index) {
    auto run = runs_.begin();
    for (; index > run->size() && std::next(run) != runs_.end(); ++run)
        index -= run->size();
    run->insert(run->begin() + static_cast<std::ptrdiff_t>(std::min(index, run->size())), runOfSlot_.size());
    runOfSlot_.push_back(&*run);
    if (run->size() < 2 * runLength)
        return;
    Run& secondHalf = *runs_.emplace(std::next(run), run->begin() + runLength, run->end());
    run->resize(runLength);
    for (const std::size_t slot : secondHalf)
        runOfSlot_[slot] = &secondHalf;
}

std::size_t SlotOrder::remove(std::size_t slot) {
    Run& home = *runOfSlot_[slot];
    const auto place = std::ranges::find(home, slot);
    auto index = static_cast<std::size_t>(place - home.begin());
    home.erase(place);
    for (auto run = runs_.begin(); &*run != &home; ++run)
        index += run->size();
    return index;
}

std::vector<std::size_t> SlotOrder::slots() const {
    std::vector<std::size_t> all;
    for (const Run& run : runs_)
        all.insert(all.end(), run.begin(), run.end());
    return all;
}

} // namespace cordage
