#include "gui/model/Saver.h"

#include "core/patch/PatchFile.h"
#include "gui/model/ConsoleLog.h"
#include "gui/model/Document.h"
#include "gui/model/PatchTrust.h"
#include "gui/model/SaveNotes.h"
#include "gui/model/ServerLink.h"
#include "gui/model/StateFetcher.h"
#include "gui/model/Workspace.h"

#include <QFileInfo>

namespace cordage {

struct Saver::Job {
    std::shared_ptr<Document> document;
    QString path;
    Panel panel;
    WhenOver then;
    /// Document::userChanges when the data was asked for.
    unsigned userChanges = 0;
    KnownState written{};
    bool leavesSettings = false;
    bool isTrusted = false;
    report::Relocated relocation{};
};

void Saver::save(std::shared_ptr<Document> document, const QString& file, Panel panel, WhenOver then) {
    const auto job =
        std::make_shared<Job>(Job{std::move(document), QFileInfo(file).absoluteFilePath(), panel, std::move(then)});
    workspace_.states().pending().after(this, [this, job] { gather(job); });
}

void Saver::gather(const std::shared_ptr<Job>& job) {
    const Document& document = *job->document;
    job->userChanges = document.userChanges();
    workspace_.states().pending().begin();
    workspace_.states().fetch(
        document, std::nullopt, this,
        [this, job, known = document.knownState(), plain = document.patch()](report::State state) {
            if (job->panel == Panel::BecomesDefault)
                state.copysOwn.clear();
            job->leavesSettings = !state.copysOwn.empty();
            job->isTrusted = state.isTrusted;
            job->written = known->updated(plain, std::move(state));
            relocate(job);
        });
}

void Saver::relocate(const std::shared_ptr<Job>& job) {
    const QString& from = job->document->runsAs();
    if (from == job->path)
        return write(*job);
    workspace_.link().ask(
        request::Relocate{job->written.with, from.toStdString(), job->path.toStdString()}, this,
        [this, job](report::Relocated relocation) {
            job->relocation = std::move(relocation);
            write(*job);
        },
        [this, job](const QString& cause) { end(*job, cause); });
}

void Saver::write(Job& job) {
    Patch& patch = job.written.with;
    if (job.relocation.declaration)
        patch.boxes.push_back(*job.relocation.declaration);
    try {
        savePatch(patch, job.path.toStdString());
    } catch (const FileError& error) {
        return end(job, error.what());
    }
    ConsoleLog& console = workspace_.console();
    if (!job.relocation.note.empty())
        console.add({false, QFileInfo(job.path).fileName().toStdString() + ": " + job.relocation.note});
    for (const std::string& note : notesOnSaving(*job.document, patch, job.path, job.leavesSettings))
        console.add({false, note});
    if (const auto parent = job.leavesSettings ? workspace_.documentHolding(parentOf(job.document->root())) : nullptr;
        parent && formatOf(parent->name().toStdString()) != PatchFormat::Pd)
        parent->markModified(true);
    if (job.isTrusted)
        rememberTrust(workspace_, job.path);
    updateDocument(job);
    end(job, {});
}

void Saver::updateDocument(Job& job) {
    Document& document = *job.document;
    // The live copy of an abstraction stays what its box names.
    if (document.isAbstraction() && QFileInfo(job.path) != QFileInfo(document.file()))
        return workspace_.reloadCopiesOf(job.path, nullptr);
    const bool hasMovedOn = document.userChanges() != job.userChanges;
    if (!document.isAbstraction() && job.path != document.file()) {
        if (const auto& declaration = job.relocation.declaration) {
            document.edit({{}, {edit::InsertBox{*declaration}}}, "Declare Folders");
            job.written.without.boxes.push_back(*declaration);
        }
        workspace_.link().send(request::MovePatch{document.root(), job.path.toStdString(), job.relocation.origins});
    }
    workspace_.reloadCopiesOf(job.path, &document);
    document.learnState(std::move(job.written));
    document.markSaved(job.path);
    if (hasMovedOn)
        document.markModified(true);
    Q_EMIT workspace_.saved(document);
}

void Saver::end(const Job& job, const QString& failure) {
    job.then(failure);
    workspace_.states().pending().end();
}

} // namespace cordage
