#include "gui/export/SoundExport.h"

#include "gui/model/Catalogue.h"
#include "gui/model/Document.h"
#include "gui/model/ServerLink.h"
#include "gui/model/StateFetcher.h"
#include "gui/model/Workspace.h"

namespace cordage {

SoundExport::SoundExport(Workspace& workspace, const Document& document, SoundTarget target)
    : workspace_(workspace),
      conditions_{document.runsAs().toStdString(), {.searchPaths = workspace.catalogue().userFolders()}} {
    // This answer comes before the state does. If the engine is stuck, the conditions above stand in for it.
    workspace_.link().ask(request::GetConditions{document.root()}, this, [this](report::Conditions conditions) {
        if (!conditions.file.empty())
            conditions_ = std::move(conditions);
    });
    workspace_.states().withState(document, this, [this, target = std::move(target)](Patch patch) {
        if (isCancelled_)
            return take({.isOver = true});
        job_ = workspace_.link().follow(
            request::ExportSound{std::move(patch), conditions_, target},
            [this](report::ExportNews news) { take(std::move(news)); },
            [this](const QString& cause) { take({.isOver = true, .failure = cause.toStdString()}); });
    });
}

void SoundExport::cancel() {
    isCancelled_ = true;
    workspace_.link().send(request::Cancel{job_.id()});
}

void SoundExport::take(report::ExportNews news) {
    news_ = std::move(news);
    if (news_.isOver)
        Q_EMIT finished();
    else
        Q_EMIT progressed();
}

} // namespace cordage
