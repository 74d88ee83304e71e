#include "gui/recovery/Journal.h"

#include "core/patch/PatchFile.h"
#include "gui/model/Document.h"
#include "gui/model/Opener.h"
#include "gui/model/Workspace.h"
#include "gui/recovery/UnsavedPatch.h"

#include <QFileInfo>
#include <cstdio>

namespace cordage {
namespace {

constexpr int journalInterval = 500;

} // namespace

Journal::Journal(Workspace& workspace, const std::filesystem::path& root) : workspace_(workspace), folder_(root) {
    timer_.callOnTimeout(this, &Journal::update);
    timer_.start(journalInterval);
    // A document may be gone by the next round.
    connect(&workspace_, &Workspace::documentMade, this,
            [this](const Document& document) { connect(&document, &Document::titleChanged, this, &Journal::enrol); });
    // An entry that outlived the save would be offered in the place of newer work.
    connect(&workspace_, &Workspace::saved, this, &Journal::update);
}

Journal::~Journal() {
    enrol();
    follow({});
}

void Journal::update() {
    enrol();
    follow(workspace_.allDocuments());
}

void Journal::enrol() {
    for (const auto& document : workspace_.allDocuments())
        if (document->isModified() && std::ranges::count(records_, document, &Record::document) == 0)
            records_.push_back({document, folder_.freshFile()});
}

void Journal::follow(const std::vector<std::shared_ptr<Document>>& live) {
    std::erase_if(records_, [&](Record& record) {
        const Document& document = *record.document;
        const bool isLive = std::ranges::count(live, record.document) > 0;
        if (!document.isModified() || (!isLive && document.isAbandoned())) {
            discard(record.entry);
            return true;
        }
        if (record.writtenEdition != document.edition() && (!record.isBeingWritten || !isLive))
            write(record);
        if (!isLive)
            writer_.post([this, entry = record.entry] { writer_.reply([this, entry] { Q_EMIT orphaned(entry); }); });
        return !isLive;
    });
}

void Journal::write(Record& record) {
    const Document& document = *record.document;
    record.writtenEdition = document.edition();
    record.isBeingWritten = true;
    UnsavedPatch unsaved{document.patch(), document.file().toStdString(), document.runsAs().toStdString(),
                         document.fileStamp().toStdString()};
    writer_.post([this, entry = record.entry, unsaved = std::move(unsaved), state = document.knownState()]() mutable {
        QString fault;
        try {
            unsaved.patch = state->addedTo(std::move(unsaved.patch));
            std::move(unsaved).write(entry);
        } catch (const std::exception& error) {
            fault = QString::fromUtf8(error.what());
        }
        writer_.reply([this, entry, fault] { noteWritten(entry, fault); });
    });
}

void Journal::noteWritten(const Entry& entry, const QString& fault) {
    if (const auto record = std::ranges::find(records_, entry, &Record::entry); record != records_.end()) {
        record->isBeingWritten = false;
        if (!fault.isEmpty())
            record->writtenEdition.reset();
    }
    if (!std::exchange(isFailing_, !fault.isEmpty()) && isFailing_)
        Q_EMIT failed(fault);
}

void Journal::restore(const Entry& entry) {
    UnsavedPatch unsaved = UnsavedPatch::read(entry);
    QString file = QString::fromStdString(unsaved.file);
    for (const auto& open : std::vector(workspace_.documents())) {
        if (file.isEmpty() || QFileInfo(open->file()) != QFileInfo(file))
            continue;
        // Edits that have been made since are worth as much, so the two then stand side by side.
        if (open->isModified() || !workspace_.modifiedAbstractions(open->root()).empty())
            file.clear();
        else
            workspace_.close(*open);
    }
    const QString stamp = file.isEmpty() ? QString() : QString::fromStdString(unsaved.fileStamp);
    workspace_.opener().resume(std::move(unsaved.patch), QString::fromStdString(unsaved.runsAs), file,
                               [this, entry, stamp](const std::shared_ptr<Document>& document) {
                                   document->setFileStamp(stamp);
                                   records_.push_back({document, entry});
                                   document->markModified(true);
                               });
}

void Journal::discard(const Entry& entry) {
    writer_.post([entry] { std::remove(entry.c_str()); });
}

} // namespace cordage
