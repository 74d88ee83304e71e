#pragma once

#include "core/server/Describe.h"
#include "core/server/watchers/Watcher.h"

#include <unordered_set>

namespace cordage {

/// Watches one live canvas. Each frame looks at the boxes that show something, and at a few of the
/// others in turn, so a large canvas that is still costs next to nothing.
class CanvasWatcher : public Watcher {
public:
    CanvasWatcher(RequestId id, Address address, BoxDescriber& describer)
        : Watcher(id), address_(std::move(address)), describer_(describer) {}

    void publish(Engine& engine, Outbox& outbox) override;
    void edited(const EditNotice& notice, Outbox& outbox) override;
    void measured(Engine& engine, const BoxCosts& costs) override;

private:
    /// What the client has been told of a box.
    struct Seen {
        BoxId id;
        /// Only compared, which is quicker than reading the box's id.
        const void* address = nullptr;
        bool isKnown = false;
        bool hasView = false;
        unsigned viewVersion = 0;
        std::size_t inlets = 0;
        std::size_t outlets = 0;
        std::size_t canvases = 0;
        std::vector<int> widths{};
    };

    void realign(const Canvas& canvas, report::CanvasNews& report);
    void compare(const Canvas& canvas, std::size_t index, report::CanvasNews& report);

    Address address_;
    BoxDescriber& describer_;
    enum class State { New, Present, Gone } state_ = State::New;
    /// In the order of the canvas's objects.
    std::vector<Seen> seen_;
    /// The indices of those that have a view.
    std::vector<std::size_t> showing_;
    std::size_t nextInTurn_ = 0;
    std::unordered_set<BoxId> stale_;
    std::vector<std::string> searchFolders_;
    unsigned frames_ = 0;
    unsigned widthsVersion_ = 0;
    std::optional<std::vector<std::pair<BoxId, double>>> costs_;
};

} // namespace cordage
