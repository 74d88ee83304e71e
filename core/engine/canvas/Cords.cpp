#include "core/engine/canvas/Cords.h"

#include "core/engine/Engine.h"
#include "core/engine/canvas/Factory.h"
#include "core/engine/signal/SignalEngine.h"

#include <algorithm>

namespace cordage {
namespace {

bool hasOutlet(const LiveCord& cord) {
    return cord.outlet >= 0 && static_cast<std::size_t>(cord.outlet) < cord.from->outlets().size();
}

bool hasInlet(const LiveCord& cord) {
    return cord.inlet >= 0 && static_cast<std::size_t>(cord.inlet) < cord.to->inlets().size();
}

Outlet& outletOf(const LiveCord& cord) {
    return cord.from->outlet(static_cast<std::size_t>(cord.outlet));
}

const InletSpec& inletOf(const LiveCord& cord) {
    return *cord.to->inlets()[static_cast<std::size_t>(cord.inlet)];
}

bool carriesSignal(const LiveCord& cord) {
    return hasOutlet(cord) && outletOf(cord).spec().isSignal;
}

bool fits(const LiveCord& cord) {
    return hasOutlet(cord) && hasInlet(cord) && (!carriesSignal(cord) || inletOf(cord).isSignal);
}

/// A broken box takes on the ports that its cords ask for; any other box that lacks them is reported.
void accommodate(const LiveCord& cord) {
    const bool brokenSource = growIfBroken(*cord.from, 0, cord.outlet + 1);
    const bool brokenSink = growIfBroken(*cord.to, cord.inlet + 1, 0);
    if (brokenSource || brokenSink || fits(cord))
        return;
    if (!hasOutlet(cord))
        cord.from->error("a cord leaves outlet {}, which this box does not have", cord.outlet + 1);
    else if (!hasInlet(cord))
        cord.to->error("a cord arrives at inlet {}, which this box does not have", cord.inlet + 1);
    else
        cord.to->error("a signal cord arrives at inlet {} ({}), which takes only messages", cord.inlet + 1,
                       inletOf(cord).name);
}

void noteChange(const LiveCord& cord) {
    if (carriesSignal(cord))
        for (const Object* end : {cord.from, cord.to})
            end->engine().signals().cordsChanged(*end);
}

} // namespace

bool Cords::contains(const LiveCord& cord) const {
    if (stale_.empty() && fits(cord) && !isBroken(*cord.from))
        return std::ranges::any_of(outletOf(cord).targets(), [&](const Target& target) {
            return target.object == cord.to && target.inlet == cord.inlet;
        });
    return std::ranges::any_of(cords_, [&](const LiveCord& other) { return cord.ends() == other.ends(); });
}

void Cords::link(const LiveCord& cord) {
    if (fits(cord) && !isBroken(*cord.from) && !cord.from->retired())
        outletOf(cord).addTarget({cord.to, &inletOf(cord), cord.inlet});
}

void Cords::insert(LiveCord cord, std::size_t index) {
    accommodate(cord);
    noteChange(cord);
    if (index < cords_.size()) {
        stale_.push_back(cord.from);
        cords_.insert(cords_.begin() + static_cast<std::ptrdiff_t>(index), std::move(cord));
    } else {
        link(cords_.emplace_back(std::move(cord)));
    }
}

void Cords::removeIf(const std::function<bool(const LiveCord&)>& isUnwanted) {
    std::erase_if(cords_, [&](const LiveCord& cord) {
        if (!isUnwanted(cord))
            return false;
        if (hasOutlet(cord))
            silence(outletOf(cord));
        noteChange(cord);
        stale_.push_back(cord.from);
        return true;
    });
}

void Cords::transfer(Object& from, Object& to) {
    for (LiveCord& cord : cords_) {
        cord.from = cord.from == &from ? &to : cord.from;
        cord.to = cord.to == &from ? &to : cord.to;
    }
    relink(to);
}

void Cords::relink(Object& object) {
    for (const LiveCord& cord : cords_) {
        if (cord.from == &object || cord.to == &object) {
            accommodate(cord);
            noteChange(cord);
            stale_.push_back(cord.from);
        }
    }
}

void Cords::settle() {
    if (stale_.empty())
        return;
    std::ranges::sort(stale_);
    const auto isStale = [this](const LiveCord& cord) { return std::ranges::binary_search(stale_, cord.from); };
    for (const LiveCord& cord : cords_)
        if (isStale(cord) && hasOutlet(cord))
            silence(outletOf(cord));
    for (const LiveCord& cord : cords_)
        if (isStale(cord))
            link(cord);
    stale_.clear();
}

} // namespace cordage
