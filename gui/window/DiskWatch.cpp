#include "gui/window/DiskWatch.h"

#include "core/patch/PatchFile.h"
#include "gui/model/Document.h"
#include "gui/model/Opener.h"
#include "gui/model/Workspace.h"
#include "gui/style/Controls.h"
#include "gui/window/NoticeBar.h"

#include <QFileInfo>

namespace cordage {

DiskWatch::DiskWatch(Workspace& workspace, NoticeBar& notices) : workspace_(workspace), notices_(notices) {
    timer_.callOnTimeout(this, &DiskWatch::look);
    timer_.start(std::chrono::seconds(1));
}

void DiskWatch::look() {
    std::map<QString, Question> open;
    auto documents = workspace_.allDocuments();
    // The copy with edits has the most to lose, so it is the one that is asked about.
    std::ranges::stable_partition(documents, &Document::isModified);
    for (const auto& document : documents) {
        if (open.contains(document->file()) || !document->hasChangedOnDisk())
            continue;
        const bool exists = QFileInfo::exists(document->file());
        Question& asked = questions_[document->file()];
        open[document->file()] = {asked.strip && asked.fileExists == exists ? std::exchange(asked.strip, {}).data()
                                                                            : ask(document, exists),
                                  exists};
    }
    for (const auto& [file, settled] : std::exchange(questions_, std::move(open)))
        if (settled.strip)
            settled.strip->deleteLater();
}

QWidget* DiskWatch::ask(const std::shared_ptr<Document>& document, bool exists) {
    const auto keep = [this, asked = document.get()] {
        for (const auto& copy : workspace_.allDocuments())
            if (copy->file() == asked->file())
                copy->acceptFileOnDisk();
        asked->markModified(true);
    };
    if (!exists)
        return notices_.post({document->name() + " is no longer on the disk. Saving will put it back.", {{"OK", keep}}},
                             document.get());
    const auto reloadIt = [this, held = std::weak_ptr(document)] { reload(*held.lock()); };
    return notices_.post({document->name() + " has changed on the disk. Reloading replaces what you have here.",
                          {{"Reload", reloadIt}, {"Keep Mine", keep}}},
                         document.get());
}

void DiskWatch::reload(Document& document) {
    try {
        workspace_.opener().reload(document);
    } catch (const FileError& error) {
        showFailure(notices_.window(), "The patch could not be reloaded.", error.what());
    }
}

} // namespace cordage
