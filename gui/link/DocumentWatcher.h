#pragma once

#include "gui/link/Watcher.h"

namespace cordage {

class EditorHost;

/// How the engine's copy of a file has moved on without the editor.
struct DocumentReport {
    /// How many of the editor's edits the engine had made before any of this.
    unsigned editsSeen = 0;
    /// The patch's changes to itself.
    std::vector<Edit> changes;
    /// In their place, the whole of it.
    std::optional<Patch> snapshot;
    /// The copy of an abstraction has been deleted or loaded afresh.
    bool isGone = false;
};

/// The engine's side of one Document.
class DocumentWatcher : public Watcher {
public:
    DocumentWatcher(Address root, std::function<void(DocumentReport)> receiver)
        : root_(std::move(root)), receiver_(std::move(receiver)) {}

    /// Makes one of the editor's edits. The data and the result are those of EditorHost::applyEcho.
    Properties apply(Engine& engine, EditorHost& host, Edit change, const Properties& restored);
    void sendSnapshot() { snapshotWanted_ = true; }

    void publish(Engine& engine, Outbox& outbox) override;
    void edited(const EditNotice& notice, Outbox& outbox) override;

private:
    void sendChanges(Outbox& outbox);

    Address root_;
    std::function<void(DocumentReport)> receiver_;
    std::vector<Edit> changes_;
    unsigned editsSeen_ = 0;
    bool snapshotWanted_ = false;
    bool isGone_ = false;
};

} // namespace cordage
