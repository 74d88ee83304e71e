#include "core/engine/signal/Routing.h"

#include "core/engine/canvas/Canvas.h"
#include "core/engine/object/Object.h"

#include <algorithm>
#include <utility>

namespace cordage {
namespace {

/// A box that goes through more names than this begins its list again.
constexpr std::size_t mostRoutes = 256;

bool isSame(const dsp::Use& one, const dsp::Use& other) {
    return one.resource == other.resource && one.access == other.access;
}

bool contains(std::span<const dsp::Use> uses, const dsp::Use& use) {
    return std::ranges::any_of(uses, [&](const dsp::Use& each) { return isSame(each, use); });
}

} // namespace

dsp::Users Routing::usersOf(dsp::Resource resource, const Object* apartFrom) const {
    const auto claim = claims_.find(resource);
    const bool counts = claim != claims_.end() && (apartFrom == nullptr || claim->second.box != apartFrom);
    return running_.of(resource) + (counts ? claim->second.users : dsp::Users());
}

bool Routing::rebind(const Object& box, const dsp::Use& use) {
    if (const auto routes = routes_.find(&box);
        routes != routes_.end() && contains(std::span(routes->second.contested).first(routes->second.ordered), use))
        return true;
    // In blocks of one sample, a box with a single name may have been compiled into a feedback loop.
    const dsp::Users users = dsp::Users::one(use.access);
    if (box.canvas().format().blockSize == 1 || users.conflictsWith(usersOf(use.resource, &box))) {
        remember(box, use);
        return false;
    }
    Claim& claim = claims_.try_emplace(use.resource, Claim{users, &box}).first->second;
    claim = {{claim.users.readers | users.readers, claim.users.writers | users.writers},
             claim.box == &box ? &box : nullptr};
    if (isBuilding_)
        claimedLate_.emplace_back(&box, use);
    return true;
}

void Routing::remember(const Object& box, const dsp::Use& use) {
    Routes& routes = routes_[&box];
    if (routes.contested.size() >= mostRoutes)
        routes = {};
    if (!contains(routes.contested, use))
        routes.contested.push_back(use);

    CopiesRoutes& copies = copies_[&box.box()];
    if (copies.type != &box.declaration() || copies.uses.size() >= mostRoutes)
        copies = {&box.declaration(), {}};
    const auto known = std::ranges::find_if(copies.uses, [&](const auto& each) { return isSame(each.first, use); });
    if (known == copies.uses.end())
        copies.uses.emplace_back(use, &box);
    else if (known->second != &box)
        known->second = nullptr;
}

void Routing::addUses(const Object& box, std::vector<dsp::Use>& uses) {
    if (uses.empty())
        return;
    if (const auto copies = copies_.find(&box.box());
        copies != copies_.end() && copies->second.type == &box.declaration())
        for (const auto& [use, onlyCopy] : copies->second.uses)
            if (onlyCopy == nullptr && !contains(routes_[&box].contested, use))
                routes_[&box].contested.push_back(use);
    const auto routes = routes_.find(&box);
    if (routes == routes_.end())
        return;
    std::vector<dsp::Use>& contested = routes->second.contested;
    for (const dsp::Use& use : uses)
        if (!contains(contested, use))
            contested.push_back(use);
    uses = contested;
    declared_.emplace_back(&box, contested.size());
}

void Routing::forget(const Object& box) {
    if (routes_.erase(&box) > 0)
        copies_.erase(&box.box());
    std::erase_if(claimedLate_, [&](const auto& claim) { return claim.first == &box; });
}

void Routing::beginBuild() {
    declared_.clear();
    claimedLate_.clear();
    isBuilding_ = true;
}

std::vector<const Object*> Routing::installWhole(dsp::Sharing& sharing) {
    std::swap(running_, sharing);
    claims_.clear();
    return finishBuild();
}

std::vector<const Object*> Routing::installSegment(const dsp::Sharing& next, const dsp::Sharing& replaced) {
    running_.subtract(replaced);
    running_.add(next);
    return finishBuild();
}

std::vector<const Object*> Routing::finishBuild() {
    isBuilding_ = false;
    for (const auto& [box, count] : declared_)
        if (const auto routes = routes_.find(box); routes != routes_.end())
            routes->second.ordered = std::min(count, routes->second.contested.size());
    std::vector<const Object*> misplaced;
    for (const auto& [box, use] : claimedLate_)
        if (!rebind(*box, use))
            misplaced.push_back(box);
    return misplaced;
}

} // namespace cordage
