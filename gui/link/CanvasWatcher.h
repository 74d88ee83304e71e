#pragma once

#include "gui/link/Watcher.h"
#include "gui/model/BoxInfo.h"

#include <unordered_set>

namespace cordage {

/// What is new in one live canvas.
struct CanvasReport {
    /// Sent first, and again whenever another canvas takes the place of this one.
    struct Identity {
        /// The top canvas of the file that this is part of.
        Address root;
        std::string file;
        /// The file's contents, if it is an abstraction.
        Patch contents;
        int instanceNumber = 0;
        Atoms arguments;
    };

    bool isGone = false;
    std::optional<Identity> identity;
    std::optional<std::vector<std::string>> searchFolders;
    std::vector<BoxId> removed;
    std::vector<std::pair<BoxId, BoxInfo>> boxes;
    std::vector<std::pair<BoxId, Property>> views;
    std::optional<std::unordered_map<BoxId, double>> costs;
};

/// The engine's side of one CanvasModel. Each frame looks at the boxes that show something, and at a few of the
/// others in turn, so a large canvas that is still costs next to nothing.
class CanvasWatcher : public Watcher {
public:
    CanvasWatcher(Address address, std::function<void(CanvasReport)> receiver)
        : address_(std::move(address)), receiver_(std::move(receiver)) {}

    void publish(Engine& engine, Outbox& outbox) override;
    void edited(const EditNotice& notice, Outbox& outbox) override;
    void measured(Engine& engine, const BoxCosts& costs) override;

private:
    /// What the editor has been told of a box.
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

    void realign(const Canvas& canvas, CanvasReport& report);
    void compare(const Canvas& canvas, std::size_t index, CanvasReport& report);

    Address address_;
    std::function<void(CanvasReport)> receiver_;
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
    std::optional<std::unordered_map<BoxId, double>> costs_;
};

} // namespace cordage
