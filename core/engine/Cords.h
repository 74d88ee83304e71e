#pragma once

#include "core/engine/Object.h"
#include "core/patch/Property.h"

namespace cordage {

struct LiveCord {
    Object* from = nullptr;
    int outlet = 0;
    Object* to = nullptr;
    int inlet = 0;
    Properties properties{};
};

/// The cords of one canvas, oldest first. One that does not fit its ports is reported and kept, but carries nothing.
class Cords {
public:
    std::span<const LiveCord> all() const { return cords_; }
    bool contains(const LiveCord& cord) const;

    void insert(LiveCord cord, std::size_t index);
    /// Returns whether there was such a cord.
    bool remove(const LiveCord& cord);
    void removeAll(Object& object);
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
    bool stale_ = false;
};

} // namespace cordage
