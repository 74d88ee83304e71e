#pragma once

#include "core/dsp/Sharing.h"

namespace cordage {

class Object;
struct Box;
struct Class;

/// Lets `set` move a box to another table, bus or delay line without a new program.
///
/// That is free where nothing else uses the new one in a way that makes the order audible. Where something does, one
/// program is built in which the box has its place among the users of both, and from then on it moves between them
/// freely. What two copies of a box in an abstraction have needed, all its copies are given.
class Routing {
public:
    /// Counts those of the running programs, and the boxes that have been moved since.
    dsp::Users usersOf(dsp::Resource resource, const Object* apartFrom = nullptr) const;

    /// Returns whether the running programs have the right order for the box's new use.
    bool rebind(const Object& box, const dsp::Use& use);
    /// During a build: adds what the box may be moved to.
    void addUses(const Object& box, std::vector<dsp::Use>& uses);
    void forget(const Object& box);

    void beginBuild();
    /// Both return the boxes that were moved during the build to where the new program has no order for them.
    std::vector<const Object*> installWhole(dsp::Sharing& sharing);
    std::vector<const Object*> installSegment(const dsp::Sharing& next, const dsp::Sharing& replaced);

private:
    struct Routes {
        std::vector<dsp::Use> contested;
        /// How many of those the running program has ordered the box by.
        std::size_t ordered = 0;
    };
    struct Claim {
        dsp::Users users;
        /// Null if there are several.
        const Object* box;
    };
    struct CopiesRoutes {
        const Class* type = nullptr;
        /// Each with the first copy that has needed it, or null once a second has.
        std::vector<std::pair<dsp::Use, const Object*>> uses;
    };

    void remember(const Object& box, const dsp::Use& use);
    std::vector<const Object*> finishBuild();

    dsp::Sharing running_;
    std::unordered_map<dsp::Resource, Claim> claims_;
    std::unordered_map<const Object*, Routes> routes_;
    /// All copies of an abstraction share its boxes. The keys are only compared.
    std::unordered_map<const Box*, CopiesRoutes> copies_;
    /// Since the build that is under way began.
    std::vector<std::pair<const Object*, std::size_t>> declared_;
    std::vector<std::pair<const Object*, dsp::Use>> claimedLate_;
    bool isBuilding_ = false;
};

} // namespace cordage
