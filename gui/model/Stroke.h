#pragma once

#include "gui/model/Document.h"

#include <QPointer>

namespace cordage {

class CanvasModel;
class Workspace;

/// One stroke of the mouse in an array or on a scalar, or one rewriting of a text. Only the engine has their values, so
/// it is undone there.
class Stroke {
public:
    /// `history` is the document whose Undo takes it back, and `isKept` whether the box saves its values.
    Stroke(const CanvasModel& canvas, const BoxId& box, Document* history, bool isKept, QString label,
           Merge merge = Merge::No);

    /// The first gesture makes the step in the history.
    void send(Atoms gesture);

private:
    Workspace& workspace_;
    Address box_;
    QPointer<Document> history_;
    Saved saved_;
    QString label_;
    Merge merge_;
    /// The server remembers what it has changed, for as long as this or its step in the history lives.
    std::shared_ptr<const Lease> memory_;
};

} // namespace cordage
