#include "gui/recovery/Recovery.h"

#include "core/patch/PatchFile.h"
#include "gui/recovery/UnsavedPatch.h"
#include "gui/style/Controls.h"
#include "gui/window/NoticeBar.h"

#include <QDateTime>
#include <QFileInfo>
#include <QLocale>

namespace cordage {

Recovery::Recovery(Workspace& workspace, NoticeBar& notices, const std::filesystem::path& root) : notices_(notices) {
    try {
        journal_.emplace(workspace, root);
    } catch (const FileError& error) {
        warn(error.what());
        return;
    }
    connect(&*journal_, &Journal::failed, this, &Recovery::warn);
    connect(&*journal_, &Journal::orphaned, this, &Recovery::offer);
    for (const Journal::Entry& entry : journal_->inherit())
        offer(entry);
}

void Recovery::offer(const Journal::Entry& entry) {
    const NoticeBar::Choice discard{"Discard", [this, entry] { journal_->discard(entry); }};
    try {
        const QString name = QFileInfo(toQString(UnsavedPatch::read(entry).runsAs)).fileName();
        const QString time = QLocale().toString(QFileInfo(entry).lastModified(), "d MMM, HH:mm");
        notices_.post({QString("Unsaved changes to %1 have been kept, from %2.").arg(name, time),
                       {{"Restore", [this, entry] { restore(entry); }}, discard, {"Later"}}},
                      this);
    } catch (const FileError& error) {
        notices_.post({QString("Unsaved changes were kept, but cannot be read. ") + error.what(), {discard, {"Later"}}},
                      this);
    }
}

void Recovery::restore(const Journal::Entry& entry) {
    try {
        journal_->restore(entry);
    } catch (const FileError& error) {
        showFailure(notices_.window(), "The patch could not be restored.", error.what());
        offer(entry);
    }
}

void Recovery::warn(const QString& cause) {
    notices_.post({"Unsaved changes would not survive a crash. " + cause, {{"OK"}}}, this);
}

} // namespace cordage
