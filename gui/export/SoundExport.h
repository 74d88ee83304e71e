#pragma once

#include "core/protocol/Reports.h"
#include "gui/model/Lease.h"

#include <QObject>

namespace cordage {

class Document;
class Workspace;

/// Has the server render a copy of a patch aside, while the patch itself plays on. The copy starts from its loadbangs,
/// with its widgets where the user has left them. An earlier file is replaced only on success.
class SoundExport : public QObject {
    Q_OBJECT

public:
    /// It begins at once, and destroying it cancels it.
    SoundExport(Workspace& workspace, const Document& document, SoundTarget target);

    const report::ExportNews& news() const { return news_; }
    /// The last news still comes.
    void cancel();

Q_SIGNALS:
    void progressed();
    void finished();

private:
    void take(report::ExportNews news);

    Workspace& workspace_;
    report::Conditions conditions_;
    report::ExportNews news_;
    bool isCancelled_ = false;
    Lease job_;
};

} // namespace cordage
