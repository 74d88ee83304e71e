#pragma once

#include "gui/canvas/patching/Situation.h"

#include <map>

namespace cordage::patching {

/// Gathers changes to a patch in any order, and works out the steps. A rerouted cord keeps its place in the order of
/// cords, which is the order in which its outlet serves them. A cord that would be there twice is left out.
class Draft {
public:
    explicit Draft(const Patch& patch) : patch_(patch) {}

    /// Gives the box a new id, and returns that.
    BoxId add(Box box);
    void replace(Box box);
    void move(const Box& box, Point to);
    /// Takes the box's cords with it, apart from those that are rerouted.
    void remove(const BoxId& box);

    void connect(const Ends& cord, Properties properties = {});
    void disconnect(const Ends& cord);
    /// May be called several times for one cord, to put several in its place.
    void reroute(const Ends& cord, const Ends& replacement);

    Change finish(std::optional<Selection> selection = std::nullopt);

private:
    BoxId freshId();

    const Patch& patch_;
    std::uint64_t lastNumber_ = 0;
    std::set<BoxId> takenIds_;
    std::vector<edit::Step> boxSteps_;
    std::set<BoxId> removed_;
    std::map<Ends, std::vector<Ends>> rerouted_;
    std::vector<Cord> added_;
};

} // namespace cordage::patching
