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
    void relink(Object& object);

    /// Cuts the object's outlets off, without touching the list.
    static void silence(Object& object);

private:
    void refill(Object& source, int outlet);

    std::vector<LiveCord> cords_;
};

} // namespace cordage
