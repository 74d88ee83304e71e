#include "core/dsp/plan/Ordering.h"

#include <algorithm>
#include <limits>

namespace cordage::dsp {

std::vector<int> assignLevels(std::size_t items, std::span<const Dependency> dependencies) {
    std::vector<int> level(items);
    for (const Dependency& each : dependencies)
        level[at(each.to)] = std::max(level[at(each.to)], level[at(each.from)] + (each.apart ? 1 : 0));

    constexpr int unbounded = std::numeric_limits<int>::max();
    std::vector<int> highestAllowed(items, unbounded);
    std::vector<int> nearestConsumer(items, unbounded);
    auto next = dependencies.rbegin();
    for (std::size_t item = items; item-- > 0;) {
        if (nearestConsumer[item] != unbounded && nearestConsumer[item] == highestAllowed[item])
            level[item] = nearestConsumer[item];
        for (; next != dependencies.rend() && at(next->to) == item; ++next) {
            const std::size_t from = at(next->from);
            highestAllowed[from] = std::min(highestAllowed[from], level[item] - (next->apart ? 1 : 0));
            if (!next->apart)
                nearestConsumer[from] = std::min(nearestConsumer[from], level[item]);
        }
    }
    return level;
}

} // namespace cordage::dsp
