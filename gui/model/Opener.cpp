#include "gui/model/Opener.h"

#include "core/patch/PatchFile.h"
#include "core/patch/TrustedFiles.h"
#include "gui/model/ConsoleLog.h"
#include "gui/model/Document.h"
#include "gui/model/ServerLink.h"
#include "gui/model/Workspace.h"

#include <QDir>
#include <QFileInfo>
#include <QTimer>

namespace cordage {
namespace {

constexpr std::chrono::seconds longestUnexplainedWait(1);

} // namespace

Opener::Opener(Workspace& workspace) : workspace_(workspace) {
    ServerLink& link = workspace_.link();
    link.listen<report::PatchOpened>(this, [this](const report::PatchOpened& patch) {
        pending_.after(this, [this, patch] { adopt(patch.root, QString::fromStdString(patch.file)); });
    });
    link.listen<report::PatchClosed>(this, [this](const report::PatchClosed& patch) {
        pending_.after(this, [this, patch] { workspace_.forget(patch.root); });
    });
    link.listen<report::PatchAsks>(this, [this](const report::PatchAsks& asks) {
        pending_.after(this, [this, asks] { Q_EMIT workspace_.requested(asks.from, asks.message); });
    });
}

void Opener::open(const QString& file, WhenOpen then, Loadbang loadbang) {
    const QFileInfo info(file);
    const auto isThatFile = [&](const QString& other) {
        return info.exists() && !other.isEmpty() && QFileInfo(other) == info;
    };
    const auto& documents = workspace_.documents();
    if (const auto known = std::ranges::find_if(documents, isThatFile, &Document::file); known != documents.end()) {
        if (then)
            then(std::shared_ptr(*known));
    } else if (const auto begun = std::ranges::find_if(openings_, isThatFile, &Opening::file);
               begun != openings_.end()) {
        (*begun)->then = [first = (*begun)->then, then](const std::shared_ptr<Document>& document) {
            for (const WhenOpen& each : {first, then})
                if (each)
                    each(document);
        };
    } else {
        const QString path = info.absoluteFilePath();
        start({read(path), path, path, std::move(then), loadbang});
    }
}

void Opener::openCopy(const QString& file, WhenOpen then) {
    const QString path = QFileInfo(file).absoluteFilePath();
    start({read(path), path, {}, std::move(then)});
}

void Opener::create(Patch patch, const QString& folder, WhenOpen then) {
    const QString name = QDir(folder).absoluteFilePath(QString("Untitled-%1").arg(++untitledCount_));
    start({std::move(patch), name, {}, std::move(then), Loadbang::Send, true});
}

void Opener::resume(Patch patch, const QString& runsAs, const QString& file, WhenOpen then) {
    start({std::move(patch), runsAs, file, std::move(then)});
}

void Opener::reload(Document& document) {
    const QString file = document.file();
    Patch patch = read(file);
    document.markModified(false);
    if (document.isAbstraction()) {
        Q_EMIT workspace_.reverting(document);
    } else {
        workspace_.close(document);
        resume(std::move(patch), file, file);
    }
    workspace_.reloadCopiesOf(file, nullptr);
}

bool Opener::isOpening(const QString& runsAs) const {
    return std::ranges::count(openings_, runsAs, &Opening::runsAs) > 0;
}

Patch Opener::read(const QString& file) {
    LoadedPatch loaded = loadPatch(file.toStdString());
    for (const std::string& warning : loaded.warnings)
        workspace_.console().add({false, warning});
    return std::move(loaded.patch);
}

/// The patch is built in silence, and gets its loadbang once its document is there to follow what that does.
void Opener::start(Opening wanted) {
    const auto opening = openings_.emplace_back(std::make_shared<Opening>(std::move(wanted)));
    const std::string name = opening->runsAs.toStdString();
    pending_.begin();
    workspace_.link().ask(
        request::Open{opening->patch, name, opening->isNew || isTrustedFile(name)}, this,
        [this, opening](const report::Opened& opened) {
            std::erase(openings_, opening);
            finish(std::move(*opening), opened.root);
            pending_.end();
        },
        [this, opening, name](const QString& cause) {
            std::erase(openings_, opening);
            workspace_.console().add({true, name + ": the engine could not open the patch: " + cause.toStdString()});
            pending_.end();
        });
    QTimer::singleShot(workspace_.isStuck() ? std::chrono::seconds(0) : longestUnexplainedWait, this,
                       [this, waiting = std::weak_ptr(opening)] {
                           if (const auto late = waiting.lock(); std::ranges::count(openings_, late) > 0)
                               Q_EMIT delayed(QFileInfo(late->runsAs).fileName());
                       });
}

void Opener::finish(Opening opening, const Address& root) {
    started_.insert(root.patch);
    const auto document = std::make_shared<Document>(std::move(opening.patch), opening.file, opening.runsAs, root);
    workspace_.add(document, Workspace::Known::Whole);
    workspace_.link().send(request::Start{root, opening.loadbang == Loadbang::Send});
    Q_EMIT workspace_.opened(*document);
    if (opening.then)
        opening.then(document);
}

/// A patch that another has opened.
void Opener::adopt(const Address& root, const QString& file) {
    if (started_.erase(root.patch) > 0)
        return;
    const auto document = std::make_shared<Document>(Patch(), QFileInfo::exists(file) ? file : QString(), file, root);
    workspace_.add(document, Workspace::Known::ToBeFetched);
    Q_EMIT workspace_.opened(*document);
}

} // namespace cordage
