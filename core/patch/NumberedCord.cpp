#include "core/patch/NumberedCord.h"

#include <algorithm>
#include <numeric>

namespace cordage {

std::vector<bool> repeatedCords(const std::vector<NumberedCord>& cords) {
    std::vector<bool> repeated(cords.size());
    if (std::ranges::adjacent_find(cords, std::greater_equal(), &NumberedCord::ends) == cords.end())
        return repeated;
    std::vector<std::size_t> order(cords.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, [&](std::size_t a, std::size_t b) { return cords[a].ends < cords[b].ends; });
    for (std::size_t at = 1; at < order.size(); ++at)
        repeated[order[at]] = cords[order[at]].ends == cords[order[at - 1]].ends;
    return repeated;
}

} // namespace cordage
