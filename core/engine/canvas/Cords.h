#pragma once

#include "core/engine/object/Object.h"
#include "core/patch/model/Property.h"

#include <functional>
#include <tuple>

namespace cordage {

struct LiveCord {
    Object* from = nullptr;
    int outlet = 0;
    Object* to = nullptr;
    int inlet = 0;
    Properties properties{};

    using Ends = std::tuple<const Object*, int, const Object*, int>;
    Ends ends() const { return {from, outlet, to, inlet}; }
};

/// The cords of one canvas, oldest first. One that does not fit its ports is reported and kept, but carries nothing.
class Cords {
public:
    std::span<const LiveCord> all() const { return cords_; }
    bool contains(const LiveCord& cord) const;

    void insert(LiveCord cord, std::size_t index);
    void removeIf(const std::function<bool(const LiveCord&)>& isUnwanted);
    /// Hands the cords of one object over to another.
    void transfer(Object& from, Object& to);
    /// The object's ports have changed.
    void relink(Object& object);
    /// Brings the outlets up to date after any of the above but an insertion at the end, which is immediate.
    void settle();

    /// Cuts an outlet off, without touching the list.
    static void silence(Outlet& outlet) { outlet.clearTargets(); }

private:
    static void link(const LiveCord& cord);

    std::vector<LiveCord> cords_;
    /// The boxes whose outlets are out of date. The addresses are only compared.
    std::vector<const Object*> stale_;
};

} // namespace cordage
