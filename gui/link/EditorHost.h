#pragma once

#include "core/engine/Outlet.h"
#include "gui/link/Watcher.h"

namespace cordage {

/// What the engine tells the editor unasked. Each is called on the editor's thread.
struct EngineEvents {
    struct OpenedPatch {
        Address root;
        std::string file;
    };
    struct Request {
        Address from;
        Atoms message;
    };

    std::function<void(OpenedPatch)> opened;
    std::function<void(Address)> closed;
    std::function<void(Request)> requested;
    std::function<void(bool)> dspChanged;
};

/// The editor's agent on the engine's thread: it does the editor's work, and runs its watchers.
class EditorHost : public Host, private MessageObserver {
public:
    using Work = std::function<void(Engine&, EditorHost&)>;

    explicit EditorHost(EngineEvents events);
    ~EditorHost() override;

    /// The one method for the editor's thread. The work waits for serveOne().
    void enqueue(Work work);
    /// Does the oldest work, if any is waiting. A paused message calls this too, so the editor stays alive meanwhile.
    bool serveOne(Engine& engine);
    /// Publishes, unless the editor has yet to take the previous frame.
    void frame(Engine& engine);
    void publish(Engine& engine);
    /// Lets go of the engine before it is destroyed.
    void detach(Engine& engine);

    Outbox& outbox() { return outbox_; }
    void add(Engine& engine, std::shared_ptr<Watcher> watcher);
    void remove(Engine& engine, Watcher& watcher);
    /// Makes a change that the editor's copy has already, and gives new boxes their data and their loadbang.
    /// Returns the data that the change has taken, which is to be `restored` with its inverse.
    Properties applyEcho(Canvas& canvas, Edit change, const Properties& restored);
    void setProfiling(Engine& engine, bool on);

    void print(std::string_view line) override;
    void report(const Problem& problem) override;
    void edited(const Canvas& canvas, const Edit& change) override;
    void opened(Canvas& patch) override;
    void closing(Canvas& patch) override;
    void request(Object& from, const Message& message) override;
    /// Becomes the request `trust`.
    void wantsTrust(const Scope& patch) override;

private:
    void willDeliver(const Outlet& from, const Target& to, const Message& message) override;
    void didDeliver() override;
    void updateObservers(Engine& engine);
    void measure(Engine& engine);

    struct Inbox;
    std::unique_ptr<Inbox> inbox_;
    Outbox outbox_;
    EngineEvents events_;
    std::vector<std::shared_ptr<Watcher>> watchers_;
    /// The watchers that see messages. The list changes only while no message is under way.
    std::vector<std::shared_ptr<Watcher>> observing_;
    int deliveries_ = 0;
    unsigned quietFrames_ = 0;
    const Canvas* echoing_ = nullptr;
    bool dspWasOn_ = false;
    /// The logical time from which costs have been gathered, while they are.
    std::optional<double> profilingSince_;
};

} // namespace cordage
