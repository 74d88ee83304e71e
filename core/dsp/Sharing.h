#pragma once

#include "core/dsp/Graph.h"

#include <unordered_map>

namespace cordage::dsp {

/// How many nodes use one resource.
struct Users {
    int readers = 0;
    int writers = 0;

    static Users one(Access access) { return access == Access::Write ? Users{0, 1} : Users{1, 0}; }
    Users operator+(const Users& other) const { return {readers + other.readers, writers + other.writers}; }
    Users operator-(const Users& other) const { return {readers - other.readers, writers - other.writers}; }
    bool empty() const { return readers + writers == 0; }
    /// Whether the order between these and the others can be heard.
    bool conflictsWith(const Users& others) const {
        return (writers > 0 && !others.empty()) || (readers > 0 && others.writers > 0);
    }
};

/// Who uses each table, bus and delay line.
class Sharing {
public:
    Sharing() = default;
    /// With the regions inside it.
    explicit Sharing(const Graph& graph);

    Users of(Resource resource) const;
    const std::unordered_map<Resource, Users>& all() const { return users_; }
    void add(Resource resource, const Users& users);
    void add(const Sharing& other);
    void subtract(const Sharing& other);

private:
    void addNodesOf(const Graph& graph);

    std::unordered_map<Resource, Users> users_;
};

} // namespace cordage::dsp
