#pragma once

#include "core/server/watchers/Watcher.h"

namespace cordage {

class Session;

/// Keeps the client's copy of one file in step with the engine's.
class DocumentWatcher : public Watcher {
public:
    DocumentWatcher(RequestId id, Address root) : Watcher(id), root_(std::move(root)) {}

    /// Makes one of the client's edits. The data and the result are those of Session::applyEcho.
    Properties apply(Engine& engine, Session& session, Edit change, const Properties& restored);
    void sendSnapshot() { snapshotWanted_ = true; }

    void publish(Engine& engine, Outbox& outbox) override;
    void edited(const EditNotice& notice, Outbox& outbox) override;

private:
    void sendChanges(Outbox& outbox);

    Address root_;
    std::vector<Edit> changes_;
    unsigned editsSeen_ = 0;
    bool snapshotWanted_ = false;
    bool isGone_ = false;
};

} // namespace cordage
