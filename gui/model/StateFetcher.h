#pragma once

#include "gui/model/KnownState.h"
#include "gui/model/PendingWork.h"

namespace cordage {

class Document;
class Workspace;

/// Gets what only the engine knows of a document, such as the contents of arrays, as it is at the time of the call.
/// If the engine is stuck, its last answer stands in for a new one, and the console says so.
class StateFetcher : public QObject {
public:
    explicit StateFetcher(Workspace& workspace) : workspace_(workspace) {}

    /// The document with its data.
    void withState(const Document& document, QObject* context, std::function<void(Patch)> then);
    /// The same for one canvas of it, in which only these boxes get their data.
    void withState(const Document& document, const CanvasPath& canvas, const std::vector<BoxId>& boxes,
                   QObject* context, std::function<void(Patch)> then);
    /// The report itself, which is empty if the engine is stuck.
    void fetch(const Document& document, std::optional<std::vector<CanvasPath>> boxes, QObject* context,
               std::function<void(report::State)> then);

    /// Fetches, and the saves that follow from them.
    PendingWork& pending() { return pending_; }

private:
    Workspace& workspace_;
    PendingWork pending_;
};

} // namespace cordage
