#include "core/server/watchers/DocumentWatcher.h"

#include "core/engine/Engine.h"
#include "core/engine/canvas/Canvas.h"
#include "core/protocol/Addresses.h"
#include "core/server/Describe.h"
#include "core/server/Session.h"

namespace cordage {
namespace {

/// Past this many in one frame, a snapshot is cheaper for both sides.
constexpr std::size_t mostChanges = 256;

} // namespace

Properties DocumentWatcher::apply(Engine& engine, Session& session, Edit change, const Properties& restored) {
    sendChanges(session.outbox());
    ++editsSeen_;
    Address address = root_;
    address.path.insert(address.path.end(), change.canvas.begin(), change.canvas.end());
    if (Canvas* canvas = isGone_ ? nullptr : engine.findCanvas(address))
        return session.applyEcho(*canvas, std::move(change), restored);
    snapshotWanted_ = true;
    return {};
}

void DocumentWatcher::publish(Engine& engine, Outbox& outbox) {
    if (isGone_)
        return;
    if (!snapshotWanted_) {
        sendChanges(outbox);
        return;
    }
    changes_.clear();
    if (const Canvas* canvas = engine.findCanvas(root_))
        if (Patch snapshot = canvas->document(false); !isGone_)
            outbox.send(id(), report::DocumentNews{editsSeen_, {}, std::move(snapshot)});
    snapshotWanted_ = false; // only now, since it has what the patch changed during its pauses
}

void DocumentWatcher::edited(const EditNotice& notice, Outbox& outbox) {
    if (isGone_)
        return;
    if (notice.replaces(root_)) {
        isGone_ = true;
        outbox.send(id(), report::DocumentNews{editsSeen_, {}, {}, true});
        return;
    }
    if (notice.isEcho || snapshotWanted_ || !isWithin(notice.address, root_) ||
        fileCanvasOf(notice.canvas).address() != root_)
        return;
    if (changes_.size() < mostChanges)
        changes_.push_back({pathBelow(notice.address, root_), notice.steps});
    else
        snapshotWanted_ = true;
}

void DocumentWatcher::sendChanges(Outbox& outbox) {
    if (!changes_.empty())
        outbox.send(id(), report::DocumentNews{editsSeen_, std::exchange(changes_, {}), {}});
}

} // namespace cordage
