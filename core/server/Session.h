#pragma once

#include "core/engine/object/Outlet.h"
#include "core/io/Worker.h"
#include "core/protocol/Requests.h"
#include "core/server/Describe.h"
#include "core/server/StrokeMemory.h"
#include "core/server/watchers/Watcher.h"

#include <deque>

namespace cordage {

class BreakpointWatcher;
class DocumentWatcher;

/// The server's part on the engine's thread. It serves requests in order, runs the watchers, keeps what the client's
/// history refers to, and is the engine's host.
class Session : public Host, private MessageObserver {
public:
    /// A request or, if there is `work`, that in its place.
    struct Task {
        Tagged<Request> request{};
        std::function<void(Engine&)> work{};
    };

    /// `announceHold` is called before a breakpoint holds the engine's thread.
    Session(Outbox& outbox, std::function<void()> announceHold);
    ~Session() override;

    /// The one method for the client's thread. The task waits for serveOne().
    void enqueue(Task task);
    /// Does the oldest task, if any is waiting. A paused message calls this too, so the client is served meanwhile.
    bool serveOne(Engine& engine);
    /// Publishes, unless the client has yet to take the previous frame.
    void frame(Engine& engine);
    /// Lets go of the engine before it is destroyed.
    void detach(Engine& engine);

    Outbox& outbox() { return outbox_; }
    /// Makes a change that the client's copy has already, and gives new boxes their data and their loadbang.
    /// Returns the data that the change has taken, which is to be `restored` with its inverse.
    Properties applyEcho(Canvas& canvas, Edit change, const Properties& restored);

    void print(std::string_view line) override;
    void report(const Problem& problem) override;
    void edited(const Canvas& canvas, const Edit& change) override;
    void opened(Canvas& patch) override;
    void closing(Canvas& patch) override;
    void request(Object& from, const Message& message) override;
    /// Becomes the request `trust`.
    void wantsTrust(const Scope& patch) override;

private:
    // The requests that concern the session. EngineRequests.h has those that need only the engine.
    void handle(Engine& engine, RequestId id, const request::WatchDocument& request);
    void handle(Engine& engine, RequestId id, const request::WatchCanvas& request);
    void handle(Engine& engine, RequestId id, const request::WatchOutlet& request);
    void handle(Engine& engine, RequestId id, const request::Unwatch& request);
    void handle(Engine& engine, RequestId id, request::EditDocument& request);
    void handle(Engine& engine, RequestId id, const request::ResendDocument& request);
    void handle(Engine& engine, RequestId id, const request::Forget& request);
    void handle(Engine& engine, RequestId id, const request::SetProfiling& request);
    void handle(Engine& engine, RequestId id, request::SetBreakpoints& request);
    void handle(Engine& engine, RequestId id, const request::Resume& request);
    void handle(Engine& engine, RequestId id, const request::Ping& request);
    void handle(Engine& engine, RequestId id, const request::Draw& request);
    void handle(Engine& engine, RequestId id, const request::FlipStroke& request);
    void handle(Engine& engine, RequestId id, const request::LearnController& request);
    void handle(Engine& engine, RequestId id, request::MeasureResponse& request);
    void dispatch(Engine& engine, Tagged<Request>& tagged);
    void add(Engine& engine, std::shared_ptr<Watcher> watcher);
    std::shared_ptr<DocumentWatcher> documentWatcher(RequestId id) const;

    void willDeliver(const Outlet& from, const Target& to, const Message& message) override;
    void didDeliver() override;
    void updateObservers(Engine& engine);
    void publish(Engine& engine);
    void measure(Engine& engine);

    struct Inbox;
    std::unique_ptr<Inbox> inbox_;
    /// What has come while a message is paused, and must wait for it.
    std::deque<Task> held_;
    Outbox& outbox_;
    BoxDescriber describer_;
    std::shared_ptr<BreakpointWatcher> breakpoints_;
    std::vector<std::shared_ptr<Watcher>> watchers_;
    /// The watchers that see messages. The list changes only while no message is under way.
    std::vector<std::shared_ptr<Watcher>> observing_;
    std::unordered_map<KeptId, std::shared_ptr<const Properties>> editData_;
    std::unordered_map<KeptId, StrokeMemory> strokes_;
    int deliveries_ = 0;
    unsigned quietFrames_ = 0;
    const Canvas* echoing_ = nullptr;
    bool dspWasOn_ = false;
    /// The logical time from which costs have been gathered, while they are.
    std::optional<double> profilingSince_;
    /// For what the engine's thread begins and must not wait for.
    Worker worker_;
};

} // namespace cordage
