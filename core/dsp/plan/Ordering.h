#pragma once

#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

namespace cordage::dsp {

/// Nodes, signals and jobs are numbered with int, so that -1 can mean none.
constexpr std::size_t at(int index) {
    return static_cast<std::size_t>(index);
}

/// `to` must run after `from`, which has the lower number; if `apart`, then on a later level.
struct Dependency {
    int from = 0;
    int to = 0;
    bool apart = false;
};

/// Gives each item the lowest level it can have, then raises those that can join an item that they feed, so that a
/// source stays with its consumer. The dependencies must be sorted by `to`.
std::vector<int> assignLevels(std::size_t items, std::span<const Dependency> dependencies);

/// Disjoint sets, each known by its lowest member.
class Groups {
public:
    explicit Groups(std::size_t items) : parent_(items) { std::iota(parent_.begin(), parent_.end(), 0); }

    int find(int item) {
        while (parent_[at(item)] != item)
            item = parent_[at(item)] = parent_[at(parent_[at(item)])];
        return item;
    }
    void join(int a, int b) {
        const int first = find(a);
        const int second = find(b);
        parent_[at(first < second ? second : first)] = first < second ? first : second;
    }

private:
    std::vector<int> parent_;
};

} // namespace cordage::dsp
